package org.skylike.pipeline;

import java.io.IOException;
import org.apache.beam.sdk.transforms.DoFn;
import org.skylike.core.BadInputException;
import org.skylike.pipeline.report.ResultFiles;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.FitState;
import org.skylike.transforms.ProblemLoader;

/** Writes the results. */
final class FinishFn extends DoFn<FitState, FitState> {
  private static final long serialVersionUID = 1;

  private final ProblemLoader loader;

  FinishFn(ProblemLoader loader) {
    this.loader = loader;
  }

  @ProcessElement
  public void process(@Element FitState state, OutputReceiver<FitState> out) throws IOException {
    try {
      if (state.getRun().getOutput() != null) {
        new OutputFolder(state.getRun().getOutput())
            .writeResults(state, folder -> ResultFiles.write(state, loader, folder));
      }
      out.output(state);
    } catch (BadInputException e) {
      out.output(Refusals.withoutFolder(state.getRun(), e));
    }
  }
}
