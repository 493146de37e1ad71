package org.skylike.pipeline.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.Simulations;
import org.skylike.core.io.Limits;
import org.skylike.core.model.Spectrum;
import org.skylike.core.reference.LargestResidualSolves;
import org.skylike.core.solve.GradientSolver;
import org.skylike.core.solve.SolverKind;
import org.skylike.core.spectral.Foreground;
import org.skylike.core.subset.SubsetKind;
import org.skylike.pipeline.files.Locations;

/**
 * The sections of a run file, checked.
 *
 * @param name of the run file, for messages
 * @param resolved the run file with absolute locations, and defaults filled in
 * @param channels those that are listed, or else the one map, without a name
 */
public record Sections(
    String name,
    ObjectNode resolved,
    List<ChannelSection> channels,
    Set<Foreground> foregrounds,
    @Nullable Integer lmax,
    MarginalizeSection marginalize,
    @Nullable ModelSection model,
    ParamsSection params,
    FitSettings settings,
    SurfaceSection surface) {
  private static final List<String> KEYS =
      List.of(
          "channels",
          "map",
          "frequency_ghz",
          "bandpass",
          "mask",
          "polarization_mask",
          "noise",
          "beam",
          "pixel_window",
          "lmax",
          "marginalize",
          "model",
          "foregrounds",
          "params",
          "method",
          "surface");
  private static final int MAX_ITERATIONS = 1_000_000;

  static Sections parse(Setting.Origin origin, ObjectNode tree) {
    Setting root = Setting.root(origin, tree).allow(KEYS);
    List<ChannelSection> channels = ChannelSection.parseAll(root);
    Integer lmax = root.get("lmax").ifPresent(s -> s.integer(2, Limits.LMAX));
    MarginalizeSection marginalize = MarginalizeSection.parse(root.get("marginalize"), channels);
    Set<Foreground> foregrounds = parseForegrounds(root.get("foregrounds"));
    ModelSection model = root.get("model").ifPresent(ModelSection::parse);
    ParamsSection params = ParamsSection.parse(root.get("params"));
    FitSettings settings =
        parseMethod(root.get("method"), !SurfaceSection.isOff(root.get("surface")));
    SurfaceSection surface = SurfaceSection.parse(root.get("surface"));
    ObjectNode resolved = tree.objectNode();
    KEYS.stream().filter(tree::has).forEach(key -> resolved.set(key, tree.get(key)));
    return new Sections(
        origin.name(),
        resolved,
        channels,
        foregrounds,
        lmax,
        marginalize,
        model,
        params,
        settings,
        surface);
  }

  /** Whether the run lists {@code channels}, even if only one. */
  public boolean hasChannels() {
    return resolved.has("channels");
  }

  /** The spectra that the maps measure together. */
  public Set<Spectrum> spectra() {
    return Spectrum.measuredBy(
        channels.stream().anyMatch(channel -> channel.stokes().temperature()),
        channels.stream().anyMatch(channel -> channel.stokes().polarization()));
  }

  /** Those of these sections that the run has, as lines of YAML. */
  public String toYaml(String... keys) {
    return Arrays.stream(keys)
        .filter(resolved::has)
        .map(key -> key + ": " + resolved.get(key) + "\n")
        .collect(Collectors.joining());
  }

  /** Where the run was read from. */
  public String location() {
    return Locations.absolute(name);
  }

  /** A section that not every command needs, and that the caller does. */
  public <T> T require(@Nullable T section, String key, String example) {
    if (section == null) {
      throw refusal("`%s` is missing. Add, for example, `%s: %s`.".formatted(key, key, example));
    }
    return section;
  }

  public BadInputException refusal(String problem) {
    return new BadInputException(name + ": " + problem);
  }

  private static Set<Foreground> parseForegrounds(Setting list) {
    List<Foreground> all = List.of(Foreground.values());
    List<String> labels = all.stream().map(Foreground::label).toList();
    Set<Foreground> chosen = EnumSet.noneOf(Foreground.class);
    if (list.isPresent()) {
      list.items().forEach(item -> chosen.add(all.get(labels.indexOf(item.choice(labels)))));
    }
    return Collections.unmodifiableSet(chosen);
  }

  private static FitSettings parseMethod(Setting method, boolean calibrateSurface) {
    method.allow(
        "subset",
        "realizations",
        "precision",
        "seed",
        "max_iterations",
        "solver",
        "absolute_likelihood",
        "probes");
    FitSettings standard = FitSettings.DEFAULT;
    String subset =
        method
            .get("subset")
            .or(standard.subset().key())
            .choice(Arrays.stream(SubsetKind.values()).map(SubsetKind::key).toList());
    return new FitSettings(
        SubsetKind.valueOf(subset.toUpperCase(Locale.ROOT).replace('-', '_')),
        parseSimulations(method.get("realizations"), method.get("precision")),
        method.get("seed").or(standard.seed()).whole(Long.MIN_VALUE, Long.MAX_VALUE),
        method.get("max_iterations").or(standard.maxIterations()).integer(1, MAX_ITERATIONS),
        parseSolver(method.get("solver").or(standard.solver().key())),
        calibrateSurface,
        method.get("absolute_likelihood").or(standard.absoluteLikelihood()).flag(),
        method
            .get("probes")
            .ifPresent(s -> s.integer(FitSettings.FEWEST_PROBES, Limits.REALIZATIONS)),
        FitSettings.SAMPLES);
  }

  private static Simulations parseSimulations(Setting count, Setting precision) {
    if (!count.isPresent()) {
      precision.or(FitSettings.DEFAULT.simulations().precision());
    }
    double wanted =
        precision.isPresent()
            ? precision.between(Simulations.FINEST, Simulations.COARSEST)
            : Simulations.COARSEST;
    return count.isPresent()
        ? new Simulations(count.integer(2, Limits.REALIZATIONS), true, wanted)
        : Simulations.toReach(wanted);
  }

  private static SolverKind parseSolver(Setting solver) {
    List<SolverKind> kinds = List.of(GradientSolver.KIND, LargestResidualSolves.KIND);
    List<String> keys = kinds.stream().map(SolverKind::key).toList();
    return kinds.get(keys.indexOf(solver.choice(keys)));
  }
}
