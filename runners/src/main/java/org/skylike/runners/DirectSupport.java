package org.skylike.runners;

import java.util.Set;
import org.apache.beam.runners.direct.DirectOptions;
import org.apache.beam.sdk.options.PipelineOptions;

/** The DirectRunner, without its checks of every element. */
public final class DirectSupport implements RunnerSupport {
  @Override
  public String runnerName() {
    return "DirectRunner";
  }

  @Override
  public boolean isRemote(PipelineOptions options) {
    return false;
  }

  @Override
  public boolean startsJobsCheaply() {
    return true;
  }

  @Override
  public void configure(PipelineOptions options, Set<String> given, int concurrency) {
    DirectOptions direct = options.as(DirectOptions.class);
    direct.setBlockOnRun(false);
    if (!given.contains("enforceImmutability")) {
      direct.setEnforceImmutability(false);
    }
    if (!given.contains("enforceEncodability")) {
      direct.setEnforceEncodability(false);
    }
    // A spare thread of this runner spins, taking a core from the batch that is being solved.
    if (!given.contains("targetParallelism")) {
      direct.setTargetParallelism(concurrency);
    }
  }
}
