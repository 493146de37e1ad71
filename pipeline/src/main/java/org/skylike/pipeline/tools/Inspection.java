package org.skylike.pipeline.tools;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.ByteSource;
import org.skylike.core.io.FileKind;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.MapRole;
import org.skylike.core.io.SpectrumFile;
import org.skylike.core.io.TemperatureUnit;
import org.skylike.core.io.WindowFile;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.load.Inputs;
import org.skylike.pipeline.load.LoadedMap;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.Setting;
import org.skylike.pipeline.run.SpectrumReference;
import org.skylike.pipeline.run.WindowSection;

/** Says how one file is understood, by the readers and keys that a run would use. */
public final class Inspection {
  private static final int[] SHOWN_MULTIPOLES = {2, 10, 100, 1000};

  private final Inputs inputs = new Inputs();

  private Inspection() {}

  /**
   * Lines of the form {@code name: value}.
   *
   * @param kind null to judge by the file
   * @param keys what a run file would say beside {@code file}, each as {@code key=value}
   */
  public static List<String> describe(String location, @Nullable FileKind kind, List<String> keys) {
    Setting section = Setting.ofFile(location, keys);
    ByteSource source = Locations.source(section.get("file").location());
    Inspection inspection = new Inspection();
    switch (kind != null
        ? kind
        : FileKind.of(source, section.get("hdu").ifPresent(Setting::text))) {
      case MAP -> inspection.map(MapFile.parse(section, MapRole.SKY, "unit"));
      case SPECTRUM ->
          inspection.spectrum(
              SpectrumFile.read(source, SpectrumReference.parse(section).request()));
      case BEAM ->
          inspection.beam(
              WindowFile.read(source, WindowSection.Reference.parse(section).request()));
    }
    List<String> lines = new ArrayList<>(inspection.inputs.notes());
    inspection.inputs.warnings().forEach(warning -> lines.add("warning: " + warning));
    return lines;
  }

  private void map(MapFile file) {
    LoadedMap loaded = LoadedMap.read(file, inputs);
    HealpixMap map = loaded.map();
    HealpixMap.Description about = map.description();
    int total = map.grid().pixelCount();
    DoubleSummaryStatistics values = present(map).summaryStatistics();
    Optional<TemperatureUnit> unit =
        Optional.ofNullable(file.unit()).or(() -> TemperatureUnit.parse(about.unit()));
    line("kind", "HEALPix map, in HDU %d", about.hdu());
    line("column", "%s, of %s", about.column(), String.join(", ", about.columns()));
    line(
        "grid",
        "Nside %d, %s, %s",
        map.grid().nside(),
        map.ordering(),
        about.explicit() ? "listed pixels" : "whole sky");
    line("frame", "%s", loaded.frame().map(Object::toString).orElse("not stated"));
    String spelled =
        TemperatureUnit.isUnstated(about.unit())
            ? "not stated"
            : "'" + about.unit() + "' in the header";
    line(
        "unit",
        "%s",
        unit.map(known -> known + " (" + spelled + ")")
            .orElse(spelled + "; as a sky or noise map it needs `unit`"));
    line(
        "pixels",
        "%d of %d have data; %d are absent, UNSEEN, BAD_DATA or NaN",
        values.getCount(),
        total,
        total - values.getCount());
    if (values.getCount() == 0) {
      return;
    }
    double factor = unit.map(TemperatureUnit::factor).orElse(1.0);
    double mean = values.getAverage();
    double rms =
        Math.sqrt(present(map).map(value -> (value - mean) * (value - mean)).average().orElse(0));
    line(
        "values",
        "mean %.5g, rms %.5g, from %.5g to %.5g%s",
        mean * factor,
        rms * factor,
        values.getMin() * factor,
        values.getMax() * factor,
        unit.map(known -> " " + TemperatureUnit.MICROKELVIN.withSquare(known.squared()))
            .orElse(""));
    if (unit.isEmpty() && values.getMin() >= 0) {
      double positive = 100.0 * present(map).filter(value -> value > 0).count() / total;
      if (present(map).allMatch(value -> value == 0 || value == 1)) {
        line("as a mask", "keeps %.1f%% of the sky", positive);
      } else {
        line(
            "as hits",
            "%.1f%% of the sky observed, %s",
            positive,
            present(map).allMatch(value -> value == Math.rint(value))
                ? "whole counts"
                : "relative weights");
        line("as a mask", "needs `threshold`");
      }
    }
  }

  private static DoubleStream present(HealpixMap map) {
    return IntStream.range(0, map.grid().pixelCount())
        .mapToDouble(map::value)
        .filter(Double::isFinite);
  }

  private void spectrum(SpectrumFile file) {
    line("kind", "spectrum");
    line("read as", "%s", file.description());
    double[] cl = file.values();
    for (int l : shown(cl)) {
      line(
          "l = " + l,
          "D_l = %.6g uK^2, C_l = %.6g uK^2",
          cl[l] * l * (l + 1) / (2 * Math.PI),
          cl[l]);
    }
    file.warnings().forEach(inputs::warn);
    // A tail of zeros, gaps or negative values only limits lmax; the reader says so if it starts
    // early.
    int usable =
        IntStream.range(2, cl.length).filter(l -> !(cl[l] >= 0)).findFirst().orElse(cl.length) - 1;
    line(
        "usable",
        "up to lmax = %d",
        file.upTo(Math.max(usable, Math.min(10, cl.length - 1))).length - 1);
  }

  private void beam(WindowFile file) {
    line(
        "kind",
        "%s",
        file.nside() == 0 ? "beam or pixel window" : "pixel window for Nside " + file.nside());
    line("read as", "%s", file.description());
    double[] window = file.upTo(file.lastMultipole());
    for (int l : shown(window)) {
      line("l = " + l, "%.6g", window[l]);
    }
    IntStream.range(2, window.length)
        .filter(l -> window[l] < 0.5 && window[l] > 0)
        .findFirst()
        .ifPresent(
            l ->
                line(
                    "width",
                    "half at l = %d, as for a Gaussian of %.4g arcmin",
                    l,
                    60
                        * Math.toDegrees(
                            Math.sqrt(-16 * Math.log(2) * Math.log(window[l]) / (l * (l + 1.0))))));
  }

  private static int[] shown(double[] values) {
    return Arrays.stream(SHOWN_MULTIPOLES)
        .filter(l -> l < values.length && Double.isFinite(values[l]))
        .toArray();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void line(String name, String format, Object... arguments) {
    inputs.note(name + ": " + String.format(Locale.ROOT, format, arguments));
  }
}
