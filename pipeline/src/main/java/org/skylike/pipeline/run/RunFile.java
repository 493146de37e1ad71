package org.skylike.pipeline.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.SolverKind;
import org.skylike.core.io.Limits;
import org.skylike.core.io.MapRole;
import org.skylike.core.io.TextFile;
import org.skylike.core.likelihood.SubsetKind;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.files.Locations;

/**
 * A run file whose keys and values have been checked. The files that it names are read by {@link
 * LoadedRun}. Immutable.
 */
public final class RunFile {
  private static final List<String> KEYS =
      List.of(
          "map",
          "mask",
          "noise",
          "beam",
          "pixel_window",
          "lmax",
          "marginalize",
          "model",
          "params",
          "method",
          "surface");
  private static final int MAX_ITERATIONS = 1_000_000;

  private final String name;
  private final ObjectNode resolved;
  final @Nullable MapFile map;

  /** The grid that the run file gives for its map. */
  final @Nullable Healpix grid;

  final MaskSection mask;
  final @Nullable NoiseSection noise;
  final @Nullable WindowSection windows;
  final @Nullable Integer lmax;
  final MarginalizeSection marginalize;
  final @Nullable ModelSection model;
  final ParamsSection params;
  final FitSettings settings;
  final SurfaceSection surface;

  private RunFile(Setting.Origin origin, ObjectNode tree) {
    Setting root = Setting.root(origin, tree).allow(KEYS);
    name = origin.name();
    Setting mapSection = root.get("map").shortFor("file");
    boolean onlyGrid = mapSection.keys().equals(List.of("nside"));
    map =
        onlyGrid
            ? null
            : mapSection.ifPresent(s -> MapFile.parse(s, MapRole.TEMPERATURE, "unit", "nside"));
    grid = mapSection.get("nside").ifPresent(RunFile::parseGrid);
    mask = MaskSection.parse(root.get("mask"));
    noise = root.get("noise").ifPresent(NoiseSection::parse);
    windows =
        root.get("beam").ifPresent(beam -> WindowSection.parse(beam, root.get("pixel_window")));
    lmax = root.get("lmax").ifPresent(s -> s.integer(2, Limits.LMAX));
    marginalize = MarginalizeSection.parse(root.get("marginalize"));
    model = root.get("model").ifPresent(ModelSection::parse);
    params = ParamsSection.parse(root.get("params"));
    settings = parseMethod(root.get("method"), !SurfaceSection.isOff(root.get("surface")));
    surface = SurfaceSection.parse(root.get("surface"));
    resolved = tree.objectNode();
    KEYS.stream().filter(tree::has).forEach(key -> resolved.set(key, tree.get(key)));
  }

  /**
   * Reads a run file from a path or a URL.
   *
   * @param overrides each {@code key.path=value}, applied in order
   * @throws BadInputException for an unknown key, with the nearest known one, or a bad value
   */
  public static RunFile read(String location, List<String> overrides) {
    String absolute = Locations.absolute(location);
    String text = TextFile.read(Locations.source(absolute), Limits.RUN_FILE_BYTES);
    Setting.Origin origin = new Setting.Origin(location, Locations.folderOf(absolute));
    ObjectNode tree = tree(location, text);
    overrides.forEach(override -> Overrides.apply(tree, override, origin.folder()));
    return new RunFile(origin, tree);
  }

  /** A run of one map, with all other keys given as {@code key.path=value}. */
  public static RunFile ofMap(String location, List<String> overrides) {
    ObjectNode tree = JsonNodeFactory.instance.objectNode();
    tree.putObject("map").put("file", location);
    overrides.forEach(override -> Overrides.apply(tree, override, ""));
    return new RunFile(new Setting.Origin(location, ""), tree);
  }

  /** The section that names one file, with its other keys given as {@code key=value}. */
  static Setting fileSection(String location, List<String> keys) {
    ObjectNode tree = JsonNodeFactory.instance.objectNode();
    keys.forEach(key -> Overrides.apply(tree, key, ""));
    return Setting.root(new Setting.Origin(location, ""), tree.put("file", location));
  }

  /** The run that {@link #toJson} wrote. Relative paths start from the working directory. */
  public static RunFile fromJson(String json) {
    return new RunFile(new Setting.Origin("run file", ""), tree("run file", json));
  }

  /** The resolved run file, on one line: absolute locations, and defaults filled in. */
  public String toJson() {
    return resolved.toString();
  }

  /** Those of these sections that the run has, as lines of YAML. */
  String toYaml(String... keys) {
    return Arrays.stream(keys)
        .filter(resolved::has)
        .map(key -> key + ": " + resolved.get(key) + "\n")
        .collect(Collectors.joining());
  }

  /** Where the run was read from. */
  String location() {
    return Locations.absolute(name);
  }

  boolean hasMapFile() {
    return map != null && Locations.exists(map.location());
  }

  /** A section that not every command needs, and that the caller does. */
  <T> T require(@Nullable T section, String key, String example) {
    if (section == null) {
      throw refusal("`%s` is missing. Add, for example, `%s: %s`.".formatted(key, key, example));
    }
    return section;
  }

  BadInputException refusal(String problem) {
    return new BadInputException(name + ": " + problem);
  }

  private static ObjectNode tree(String name, String text) {
    JsonNode root = YamlTree.parse(name, text);
    if (!(root instanceof ObjectNode tree)) {
      throw new BadInputException(
          name + ": this is not a run file, which is YAML with keys such as `map:` and `model:`.");
    }
    return tree;
  }

  private static Healpix parseGrid(Setting nside) {
    int value = nside.integer(1, Limits.NSIDE);
    if (Integer.bitCount(value) != 1) {
      throw nside.refusal("must be a power of two, not " + value + ".");
    }
    return new Healpix(value);
  }

  private static FitSettings parseMethod(Setting method, boolean calibrateSurface) {
    method.allow(
        "subset",
        "realizations",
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
        method.get("realizations").or(standard.realizations()).integer(2, Limits.REALIZATIONS),
        method.get("seed").or(standard.seed()).whole(Long.MIN_VALUE, Long.MAX_VALUE),
        method.get("max_iterations").or(standard.maxIterations()).integer(1, MAX_ITERATIONS),
        parseSolver(method.get("solver").or(standard.solver().key())),
        calibrateSurface,
        method.get("absolute_likelihood").or(standard.absoluteLikelihood()).flag(),
        method
            .get("probes")
            .ifPresent(s -> s.integer(FitSettings.FEWEST_PROBES, Limits.REALIZATIONS)));
  }

  private static SolverKind parseSolver(Setting solver) {
    List<String> keys = Arrays.stream(SolverKind.values()).map(SolverKind::key).toList();
    return SolverKind.valueOf(solver.choice(keys).toUpperCase(Locale.ROOT).replace('-', '_'));
  }
}
