package org.skylike.pipeline.load;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.MapUnit;
import org.skylike.core.io.PolarizationConvention;
import org.skylike.core.layout.Stokes;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.StokesChoice;

/** Reads a map of the sky or a template, with U in the COSMO convention. */
final class SkyLoader {
  private SkyLoader() {}

  /** In µK. */
  static PixelValues sky(MapFile file, StokesChoice stokes, SkyMaps maps, Inputs inputs) {
    LoadedMap loaded = maps.read(file, stokes);
    List<MapUnit> units =
        stokes.parameters().stream()
            .map(one -> loaded.unit(loaded.of(one), MapUnit.Form.TEMPERATURE, inputs))
            .toList();
    Optional<PolarizationConvention> convention = loaded.convention(inputs);
    inputs.note(loaded.describe(units, convention));
    return scaled(
        loaded, convention, one -> units.get(stokes.parameters().indexOf(one)).microkelvin());
  }

  /** Its amplitude is free, so its unit matters only where its columns differ in theirs. */
  static PixelValues template(MapFile file, StokesChoice stokes, SkyMaps maps, Inputs inputs) {
    LoadedMap loaded = maps.read(file, stokes);
    Optional<PolarizationConvention> convention = loaded.convention(inputs);
    inputs.note(loaded.describe(List.of(), convention));
    List<Double> sizes =
        stokes.parameters().stream()
            .flatMap(one -> MapUnit.parse(loaded.of(one).description().unit()).stream())
            .map(MapUnit::microkelvin)
            .toList();
    boolean allKnown =
        file.unit() == null
            && file.bandUnit() == null
            && sizes.size() == stokes.parameters().size();
    return scaled(
        loaded,
        convention,
        one -> allKnown ? sizes.get(stokes.parameters().indexOf(one)) / sizes.get(0) : 1);
  }

  private static PixelValues scaled(
      LoadedMap loaded,
      Optional<PolarizationConvention> convention,
      ToDoubleFunction<Stokes> size) {
    return stokes -> {
      HealpixMap map = loaded.of(stokes);
      double factor =
          size.applyAsDouble(stokes)
              * (stokes == Stokes.U ? convention.orElseThrow().signOfU() : 1);
      return pixel -> map.value(pixel) * factor;
    };
  }
}
