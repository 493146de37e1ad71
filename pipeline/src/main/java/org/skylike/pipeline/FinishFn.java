package org.skylike.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.beam.sdk.transforms.DoFn;
import org.skylike.core.BadInputException;
import org.skylike.pipeline.files.Folder;
import org.skylike.pipeline.report.ResultFiles;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Status;
import org.skylike.transforms.RunContexts;

/** Writes the results of each fit that has ended. */
final class FinishFn extends DoFn<FitState, FitState> {
  private static final long serialVersionUID = 1;

  private final RunContexts contexts;

  FinishFn(RunContexts contexts) {
    this.contexts = contexts;
  }

  @ProcessElement
  public void process(@Element FitState state, OutputReceiver<FitState> out) throws IOException {
    String output = state.getRun().getOutput();
    try {
      boolean writes = output != null && state.getStatus() != Status.RUNNING;
      out.output(writes ? finish(state, new OutputFolder(output)) : state);
    } catch (BadInputException e) {
      out.output(Refusals.withoutFolder(state.getRun(), e));
    }
  }

  private FitState finish(FitState light, OutputFolder output) throws IOException {
    FitState state = output.withSamples(light);
    return output.writeResults(state, folder -> write(state, folder));
  }

  private void write(FitState state, Folder folder) throws IOException {
    if (state.getStatus() != Status.CONVERGED) {
      ResultFiles.writeFailed(state, folder);
      return;
    }
    // The Wiener map may cost a solve.
    contexts.work(
        state.getRun(),
        context -> {
          try {
            ResultFiles.writeConverged(state, context, folder);
            return state;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }
}
