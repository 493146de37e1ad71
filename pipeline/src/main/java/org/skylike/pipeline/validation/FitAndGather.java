package org.skylike.pipeline.validation;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.skylike.pipeline.FitRuns;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Posterior;
import org.skylike.schemas.Run;
import org.skylike.transforms.Records;

/** Fits many runs, and stores their final states together in a study's folder. */
public final class FitAndGather extends PTransform<PCollection<Run>, PDone> {
  private static final long serialVersionUID = 1;

  private final FitRuns fit;
  private final StudyFolder folder;

  public FitAndGather(FitRuns fit, StudyFolder folder) {
    this.fit = fit;
    this.folder = folder;
  }

  @Override
  public PDone expand(PCollection<Run> runs) {
    runs.apply("Fit", fit)
        .apply("Trim", ParDo.of(new TrimFn()))
        .setCoder(KvCoder.of(StringUtf8Coder.of(), Records.coder(FitState.class)))
        .apply("Gather", GroupByKey.create())
        .apply("Store", ParDo.of(new StoreFn(folder)));
    return PDone.in(runs.getPipeline());
  }

  /** Samples and a grid over two parameters are most of a state, and no study needs them. */
  static final class TrimFn extends DoFn<FitState, KV<String, FitState>> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element FitState state, OutputReceiver<KV<String, FitState>> out) {
      FitState.Builder trimmed = FitState.newBuilder(state);
      if (state.getSurface() != null && state.getSurface().getNames().size() > 1) {
        trimmed.setSurface(null);
      }
      if (state.getPosterior() != null) {
        trimmed.setPosterior(
            Posterior.newBuilder(state.getPosterior()).setSamples(ByteBuffer.allocate(0)).build());
      }
      out.output(KV.of("all", trimmed.build()));
    }
  }

  static final class StoreFn extends DoFn<KV<String, Iterable<FitState>>, Void> {
    private static final long serialVersionUID = 1;

    private final StudyFolder folder;

    StoreFn(StudyFolder folder) {
      this.folder = folder;
    }

    @ProcessElement
    public void process(@Element KV<String, Iterable<FitState>> all) throws IOException {
      List<FitState> fits = new ArrayList<>();
      all.getValue().forEach(fits::add);
      fits.sort(Comparator.comparing(state -> state.getRun().getId()));
      folder.writeFits(fits);
    }
  }
}
