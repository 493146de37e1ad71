package org.skylike.pipeline.tools;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Component;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.MapRole;
import org.skylike.core.io.MapUnit;
import org.skylike.core.io.PolarizationConvention;
import org.skylike.core.io.TemperatureUnit;
import org.skylike.pipeline.load.LoadedMap;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.Setting;
import org.skylike.pipeline.run.StokesChoice;

/** Says how a HEALPix file is understood. */
final class MapInspection {
  private final Inspection report;

  MapInspection(Inspection report) {
    this.report = report;
  }

  /** Without {@code stokes} or a column, it shows I, Q and U as far as the names tell them. */
  void describe(Setting section) {
    MapFile file = MapFile.parse(section, MapRole.SKY, "unit", "stokes");
    LoadedMap loaded;
    if (section.get("stokes").isPresent()
        || !file.columns().isEmpty()
        || file.request().column() != null) {
      StokesChoice stokes =
          section.get("stokes").isPresent() || file.columns().size() < 2
              ? StokesChoice.parse(section.get("stokes"))
              : file.columns().size() == 2 ? StokesChoice.QU : StokesChoice.IQU;
      loaded =
          LoadedMap.read(
              MapFile.parse(section, MapRole.SKY, stokes, "unit", "stokes"),
              stokes,
              report.inputs());
    } else {
      loaded = byNames(file);
    }
    HealpixMap first = loaded.first();
    HealpixMap.Description about = first.description();
    report.line("kind", "HEALPix map, in HDU %d", about.hdu());
    report.line(
        "grid",
        "Nside %d, %s, %s",
        first.grid().nside(),
        first.ordering(),
        about.explicit() ? "listed pixels" : "whole sky");
    report.line("frame", "%s", loaded.frame().map(Object::toString).orElse("not stated"));
    if (about.antenna()) {
      report.line("TEMPTYPE", "antenna temperature, which a run converts if it has a frequency");
    }
    if (loaded.columns().containsKey(Component.U)) {
      report.line(
          "polarisation",
          "serves `stokes: %s`%s; POLCCONV %s",
          loaded.columns().containsKey(Component.I) ? "IQU" : "QU",
          loaded.file().request().role() == MapRole.VARIANCE ? " as a `covariance_map`" : "",
          about.convention().isEmpty()
              ? "not stated, so U is taken as COSMO"
              : about.convention()
                  + (PolarizationConvention.parse(about.convention()).isPresent()
                      ? ""
                      : ", which is unknown and needs `polarization_convention`"));
    }
    loaded
        .columns()
        .forEach(
            (component, map) ->
                column(file, map, loaded.columns().size() > 1 ? " of " + component : ""));
  }

  /** The first reading that the names allow: as a sky, and else as a covariance or its inverse. */
  private LoadedMap byNames(MapFile file) {
    HealpixMap.Request request = file.request();
    MapFile asNoise =
        new MapFile(
            file.key(),
            file.location(),
            new HealpixMap.Request(MapRole.VARIANCE, null, request.hdu(), request.ordering()),
            List.of(),
            file.unit(),
            file.bandUnit(),
            file.thermodynamic(),
            file.frame(),
            file.convention());
    return attempt(file, StokesChoice.IQU)
        .or(() -> attempt(file, StokesChoice.QU))
        .or(() -> attempt(file, StokesChoice.I))
        .or(() -> attempt(asNoise, StokesChoice.IQU))
        .or(() -> attempt(asNoise, StokesChoice.QU))
        .orElseGet(() -> LoadedMap.read(file, StokesChoice.I, report.inputs()));
  }

  private Optional<LoadedMap> attempt(MapFile file, StokesChoice stokes) {
    try {
      return Optional.of(LoadedMap.read(file, stokes, report.inputs()));
    } catch (BadInputException notThese) {
      return Optional.empty();
    }
  }

  private void column(MapFile file, HealpixMap map, String of) {
    HealpixMap.Description about = map.description();
    int total = map.grid().pixelCount();
    DoubleSummaryStatistics values = present(map).summaryStatistics();
    Optional<MapUnit> unit =
        Optional.ofNullable(file.unit())
            .or(() -> MapUnit.parse(Objects.requireNonNullElse(file.bandUnit(), about.unit())));
    report.line("column" + of, "%s, of %s", about.column(), String.join(", ", about.columns()));
    String spelled =
        TemperatureUnit.isUnstated(about.unit())
            ? "not stated"
            : "'" + about.unit() + "' in the header";
    report.line(
        "unit" + of,
        "%s",
        unit.map(known -> known + " (" + spelled + ")")
            .orElse(
                spelled
                    + (file.bandUnit() != null || MapUnit.needsFrequency(about.unit())
                        ? "; it is no thermodynamic temperature, so as a sky or noise map it needs the run's `frequency_ghz` or `bandpass`"
                        : TemperatureUnit.isUnstated(about.unit())
                            ? "; as a sky or noise map it needs `unit`"
                            : "; that is no thermodynamic temperature, so it serves as a template, mask or hits")));
    report.line(
        "pixels" + of,
        "%d of %d have data; %d are absent, UNSEEN, BAD_DATA or NaN",
        values.getCount(),
        total,
        total - values.getCount());
    if (values.getCount() == 0) {
      return;
    }
    Optional<MapUnit> shown = unit.map(known -> MapUnit.MICROKELVIN.withForm(known.form()));
    double factor =
        unit.map(known -> known.factor(map.grid()) / shown.orElseThrow().factor(map.grid()))
            .orElse(1.0);
    double mean = values.getAverage();
    double rms =
        Math.sqrt(present(map).map(value -> (value - mean) * (value - mean)).average().orElse(0));
    report.line(
        "values" + of,
        "mean %.5g, rms %.5g, from %.5g to %.5g%s",
        mean * factor,
        rms * factor,
        values.getMin() * factor,
        values.getMax() * factor,
        shown.map(known -> " " + known).orElse(""));
    if (unit.isEmpty()
        && values.getMin() >= 0
        && !MapRole.suggestedBy(about.name()).equals(Optional.of(MapRole.VARIANCE))) {
      asMaskOrHits(map, of);
    }
  }

  private void asMaskOrHits(HealpixMap map, String of) {
    double positive =
        100.0 * present(map).filter(value -> value > 0).count() / map.grid().pixelCount();
    if (present(map).allMatch(value -> value == 0 || value == 1)) {
      report.line("as a mask" + of, "keeps %.1f%% of the sky", positive);
    } else {
      report.line(
          "as hits" + of,
          "%.1f%% of the sky observed, %s",
          positive,
          present(map).allMatch(value -> value == Math.rint(value))
              ? "whole counts"
              : "relative weights");
      report.line("as a mask" + of, "needs `threshold`");
    }
  }

  private static DoubleStream present(HealpixMap map) {
    return IntStream.range(0, map.grid().pixelCount())
        .mapToDouble(map::value)
        .filter(Double::isFinite);
  }
}
