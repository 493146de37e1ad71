package org.skylike.pipeline.load;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.MapRole;
import org.skylike.core.io.MapUnit;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.noise.NoiseModel;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.StokesChoice;

/**
 * Independent noise from a map of the rms, the variance or the hits.
 *
 * @param variance in µK²
 */
record NoiseLevels(PixelValues variance) implements PixelNoise {
  static NoiseLevels ofLevels(MapFile file, StokesChoice stokes, SkyMaps maps, Inputs inputs) {
    LoadedMap loaded = maps.read(file, stokes);
    if (stokes == StokesChoice.IQU
        && file.columns().isEmpty()
        && loaded
            .of(Stokes.I)
            .description()
            .column()
            .equals(loaded.of(Stokes.Q).description().column())) {
      throw file.refusal(
          "column %s would serve I, Q and U alike, but polarisation has its own noise level. Set `columns` to one for each, or give `hits_map` with `sigma0: {I: ..., P: ...}`."
              .formatted(loaded.first().description().column()));
    }
    boolean isRms = file.request().role() == MapRole.RMS;
    List<MapUnit> units =
        stokes.parameters().stream()
            .map(
                one ->
                    loaded.unit(
                        loaded.of(one),
                        isRms ? MapUnit.Form.TEMPERATURE : MapUnit.Form.VARIANCE,
                        inputs))
            .toList();
    inputs.note(loaded.describe(units, Optional.empty()));
    return new NoiseLevels(
        one -> {
          double factor = units.get(stokes.parameters().indexOf(one)).factor(loaded.grid());
          return variance(
              file,
              loaded.of(one),
              value -> isRms ? (value * factor) * (value * factor) : value * factor);
        });
  }

  static NoiseLevels ofHits(
      NoiseSection.Hits hits, StokesChoice stokes, SkyMaps maps, Inputs inputs) {
    LoadedMap loaded = maps.read(hits.file(), stokes);
    for (Stokes one : stokes.parameters()) {
      new Declarations(hits.file(), inputs)
          .checkHits(countsHeader(loaded.of(one)), hits.sigma0().of(one));
    }
    inputs.note(loaded.describe() + ", sigma0 " + hits.sigma0() + " uK");
    return new NoiseLevels(
        one -> {
          double level = hits.sigma0().of(one);
          return variance(hits.file(), loaded.of(one), count -> level * level / count);
        });
  }

  /** Whole numbers are counts, although their writer gave them the sky's unit. */
  private static Declarations.Header countsHeader(HealpixMap map) {
    Declarations.Header header = Declarations.Header.of(map);
    boolean mislabelled =
        MapUnit.parse(header.unit())
                .filter(unit -> unit.form() == MapUnit.Form.TEMPERATURE)
                .isPresent()
            && IntStream.range(0, map.grid().pixelCount())
                .mapToDouble(map::value)
                .noneMatch(value -> Math.abs(value - Math.rint(value)) > 0);
    return mislabelled
        ? new Declarations.Header(header.subject(), header.name(), "", false)
        : header;
  }

  private static IntToDoubleFunction variance(
      MapFile file, HealpixMap map, DoubleUnaryOperator fromValue) {
    return pixel -> {
      double value = map.value(pixel);
      if (value < 0) {
        throw file.refusal(
            "column %s is negative (%s) at RING pixel %s, which is in use. Is this the right column for `%s`? If so, mask such pixels."
                .formatted(map.description().column(), Inputs.rounded(value), pixel, file.key()));
      }
      double variance = fromValue.applyAsDouble(value);
      return variance > 0 ? variance : Double.NaN;
    };
  }

  @Override
  public IntPredicate observed(Stokes stokes) {
    return variance.present(stokes);
  }

  @Override
  public OnValues over(DataLayout layout) {
    return OnValues.of(NoiseModel.independent(variance.over(layout)));
  }
}
