package org.skylike.pipeline;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.values.KV;
import org.skylike.core.BadInputException;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Run;
import org.skylike.transforms.FitStates;
import org.skylike.transforms.RunContexts;

/** Reads a run's inputs and gives the state to go on from: a new one, or its folder's last. */
final class StartFn extends DoFn<KV<String, Iterable<Run>>, FitState> {
  private static final long serialVersionUID = 1;

  private final RunSource source;
  private final RunContexts contexts;
  private final RoundLimit limit;

  StartFn(RunSource source, RoundLimit limit) {
    this.source = source;
    this.limit = limit;
    contexts = RunContexts.of(source);
  }

  @ProcessElement
  public void process(@Element KV<String, Iterable<Run>> named, OutputReceiver<FitState> out)
      throws IOException {
    List<Run> runs = new ArrayList<>();
    named.getValue().forEach(runs::add);
    try {
      if (runs.size() > 1) {
        throw new BadInputException(
            "%d runs have the id '%s', and none was fitted. Give each its own."
                .formatted(runs.size(), named.getKey()));
      }
      out.output(limit.apply(start(source.prepare(withItsFoldersDefaults(runs.get(0))))));
    } catch (BadInputException e) {
      out.output(Refusals.withoutFolder(runs.get(0), e));
    }
  }

  private static Run withItsFoldersDefaults(Run run) throws IOException {
    return run.getOutput() == null
        ? run
        : new OutputFolder(run.getOutput())
            .withItsDefaults(run, Logger.getLogger(StartFn.class.getName())::info);
  }

  private FitState start(Run run) throws IOException {
    Optional<FitState> stored =
        run.getOutput() == null ? Optional.empty() : new OutputFolder(run.getOutput()).claim(run);
    return stored.orElseGet(() -> FitStates.start(run, contexts));
  }
}
