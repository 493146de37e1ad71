package org.skylike.pipeline.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Limits;
import org.skylike.core.io.TextFile;
import org.skylike.pipeline.files.Locations;

/**
 * A run file whose keys and values have been checked. The files that it names are not read.
 * Immutable.
 */
public final class RunFile {
  private final Sections sections;

  private RunFile(Setting.Origin origin, ObjectNode tree) {
    sections = Sections.parse(origin, tree);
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

  /** The run that {@link #toJson} wrote. Relative paths start from the working directory. */
  public static RunFile fromJson(String json) {
    return new RunFile(new Setting.Origin("run file", ""), tree("run file", json));
  }

  /** The resolved run file, on one line: absolute locations, and defaults filled in. */
  public String toJson() {
    return sections.resolved().toString();
  }

  /** The checked keys, for skylike's own use: their types may change between versions. */
  public Sections sections() {
    return sections;
  }

  private static ObjectNode tree(String name, String text) {
    JsonNode root = YamlTree.parse(name, text);
    if (!(root instanceof ObjectNode tree)) {
      throw new BadInputException(
          name + ": this is not a run file, which is YAML with keys such as `map:` and `model:`.");
    }
    return tree;
  }
}
