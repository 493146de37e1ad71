package org.skylike.pipeline.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Limits;
import org.skylike.core.io.TextFile;
import org.skylike.pipeline.files.Locations;

/** The maps of a release: one run file, and for each map a name and its own overrides. */
public final class Manifest {
  /** Names become folders, on file systems that may ignore case or treat a name as a glob. */
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._+-]{0,99}");

  private final String folder;
  private final String runFile;
  private final JsonNode maps;
  private final List<String> names;

  private Manifest(String location, String folder, ObjectNode tree) {
    Setting root = Setting.root(new Setting.Origin(location, folder), tree).allow("run", "maps");
    this.folder = folder;
    runFile = root.get("run").location();
    maps = tree.path("maps");
    names = List.copyOf(root.get("maps").allKeys());
    if (names.isEmpty()) {
      throw root.get("maps").refusal("lists no map. Add `NAME: {map.file: sky.fits}` under it.");
    }
    Set<String> folders = new HashSet<>(Set.of("summary.csv", "run.avro"));
    for (String name : names) {
      Setting map = root.get("maps").get(name);
      if (!NAME.matcher(name).matches()) {
        throw map.refusal(
            "cannot name a folder. Use letters, digits, and . _ + - after the first.");
      }
      if (!folders.add(name.toLowerCase(Locale.ROOT))) {
        throw map.refusal("is a name already taken, ignoring case. Choose another.");
      }
    }
  }

  /**
   * Reads a manifest from a path or a URL.
   *
   * @throws BadInputException for a fault that is not one map's alone
   */
  public static Manifest read(String location) {
    String absolute = Locations.absolute(location);
    String text = TextFile.read(Locations.source(absolute), Limits.RUN_FILE_BYTES);
    if (!(YamlTree.parse(location, text) instanceof ObjectNode tree)) {
      throw new BadInputException(
          location + ": this is not a manifest, which is YAML with the keys `run:` and `maps:`.");
    }
    return new Manifest(location, Locations.folderOf(absolute), tree);
  }

  /** In the manifest's order. */
  public List<String> names() {
    return names;
  }

  /**
   * The run of one map.
   *
   * @param common overrides for every map, applied before its own
   * @throws BadInputException if the run file, so changed, is wrong
   */
  public RunFile runFile(String name, List<String> common) {
    JsonNode own = maps.path(name).deepCopy();
    if (!own.isObject() && !own.isNull()) {
      throw new BadInputException(
          "maps." + name + " must hold overrides, as in {map.file: sky.fits}, not " + own + ".");
    }
    List<String> overrides = new ArrayList<>(common);
    for (Map.Entry<String, JsonNode> entry : own.properties()) {
      overrides.add(entry.getKey() + "=" + located(entry.getKey(), entry.getValue()));
    }
    return RunFile.read(runFile, overrides);
  }

  /** A value as {@code --set} takes it, with its paths starting from the manifest. */
  private String located(String key, JsonNode value) {
    if (value.isTextual() && key.endsWith(".file")) {
      return Locations.resolve(folder, value.asText());
    }
    if (value.isTextual()
        && key.matches("(channels\\.[^.]+\\.)?(map|mask|polarization_mask|bandpass)")) {
      return located(key, ((ObjectNode) maps).objectNode().set("file", value));
    }
    for (JsonNode section : value.findParents("file")) {
      if (section.path("file").isTextual()) {
        ((ObjectNode) section)
            .put("file", Locations.resolve(folder, section.path("file").asText()));
      }
    }
    return value.toString();
  }
}
