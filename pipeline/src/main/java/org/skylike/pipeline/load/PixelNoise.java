package org.skylike.pipeline.load;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.MapUnit;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.noise.BlockNoise;
import org.skylike.core.noise.NoiseModel;
import org.skylike.pipeline.run.Levels;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.StokesChoice;

/** The noise of a map's own pixels, as its file or level gives it over the whole sphere. */
interface PixelNoise {
  /** The pixels that were observed. Ask only about those in use: bad values are refused. */
  IntPredicate observed(Stokes stokes);

  /** Warns if the pixels that it covers show that it does not belong to a map. */
  default void compareWith(PixelValues map, Inputs inputs) {}

  /** The noise of the values in use, which must all have been observed. */
  OnValues over(DataLayout layout);

  /**
   * The noise of the values in use.
   *
   * @param variance of each, in µK²
   * @param plus gives the model with some more independent variance in each value. A singular
   *     matrix may need that, so it is not checked before.
   * @param blocks those of the model, if it has any
   * @param matrix gives the dense part of that model, if it has one
   */
  record OnValues(
      double[] variance,
      Function<double[], NoiseModel> plus,
      BlockNoise.@Nullable Blocks blocks,
      @Nullable Function<double[], double[][]> matrix) {
    static OnValues of(NoiseModel model) {
      return of(model, null);
    }

    static OnValues of(NoiseModel model, BlockNoise.@Nullable Blocks blocks) {
      return new OnValues(
          model.whiteVariance(),
          added ->
              Arrays.stream(added).allMatch(value -> value == 0)
                  ? model
                  : model.plusIndependent(added),
          blocks,
          null);
    }
  }

  static PixelNoise read(NoiseSection.Kind kind, StokesChoice stokes, SkyMaps maps, Inputs inputs) {
    if (kind instanceof NoiseSection.Rms rms) {
      return new Uniform(rms.levels(), MapUnit.MICROKELVIN);
    }
    if (kind instanceof NoiseSection.Depth depth) {
      return new Uniform(depth.levels(), MapUnit.MICROKELVIN.withForm(MapUnit.Form.DEPTH));
    }
    if (kind instanceof NoiseSection.LevelMap levels) {
      return NoiseLevels.ofLevels(levels.file(), stokes, maps, inputs);
    }
    if (kind instanceof NoiseSection.Hits hits) {
      return NoiseLevels.ofHits(hits, stokes, maps, inputs);
    }
    if (kind instanceof NoiseSection.Blocks blocks) {
      return new NoiseBlocks(blocks, stokes, maps, inputs);
    }
    return new NoiseMatrix((NoiseSection.Matrix) kind, stokes, maps, inputs);
  }

  /** The same in every pixel. */
  record Uniform(Levels levels, MapUnit unit) implements PixelNoise {
    @Override
    public IntPredicate observed(Stokes stokes) {
      return pixel -> true;
    }

    @Override
    public OnValues over(DataLayout layout) {
      PixelValues variance =
          stokes -> {
            double rms = levels.of(stokes) * unit.factor(layout.grid());
            return pixel -> rms * rms;
          };
      return OnValues.of(NoiseModel.independent(variance.over(layout)));
    }
  }
}
