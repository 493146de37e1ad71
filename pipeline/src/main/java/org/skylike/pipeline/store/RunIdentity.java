package org.skylike.pipeline.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.skylike.schemas.Run;

/** Two runs are the same if their settings and their inputs' bytes are, wherever the files lie. */
final class RunIdentity {
  private static final ObjectMapper JSON = new ObjectMapper();

  private RunIdentity() {}

  /** What sets a new run apart from a stored one, in words; empty if nothing does. */
  static Optional<String> difference(Run stored, Run run) {
    Map<String, String> before = checksums(stored);
    Map<String, String> now = checksums(run);
    for (Map.Entry<String, String> input : now.entrySet()) {
      if (!before.getOrDefault(input.getKey(), input.getValue()).equals(input.getValue())) {
        return Optional.of(input.getKey() + " has changed");
      }
    }
    Map<String, String> old = settings(stored);
    Map<String, String> given = settings(run);
    Set<String> keys = new TreeSet<>(old.keySet());
    keys.addAll(given.keySet());
    for (String key : keys) {
      String was = old.getOrDefault(key, "not set");
      String is = given.getOrDefault(key, "not set");
      if (!before.getOrDefault(was, was).equals(now.getOrDefault(is, is))) {
        return Optional.of(
            key.isEmpty()
                ? "it is of another kind"
                : "`%s` was %s and is %s".formatted(key, was, is));
      }
    }
    // A table's index names further files.
    return sorted(before.values()).equals(sorted(now.values()))
        ? Optional.empty()
        : Optional.of("its input files differ");
  }

  /** A text that two runs share only if they are the same, and still do after a move. */
  static String of(Run run) {
    Map<String, String> checksums = checksums(run);
    Map<String, String> settings = settings(run);
    settings.replaceAll((key, value) -> checksums.getOrDefault(value, value));
    return JSON.valueToTree(List.of(settings, sorted(checksums.values()))).toString();
  }

  private static Map<String, String> checksums(Run run) {
    return new TreeMap<>(Objects.requireNonNullElse(run.getChecksums(), Map.<String, String>of()));
  }

  private static List<String> sorted(Collection<String> texts) {
    return texts.stream().sorted().toList();
  }

  private static Map<String, String> settings(Run run) {
    JsonNode tree;
    try {
      tree = JSON.readTree(run.getSpecification());
    } catch (JsonProcessingException notJson) {
      tree = TextNode.valueOf(run.getSpecification());
    }
    Map<String, String> settings = new TreeMap<>();
    flatten("", tree, settings);
    return settings;
  }

  private static void flatten(String path, JsonNode node, Map<String, String> settings) {
    if (node.isValueNode()) {
      settings.put(path, node.asText());
    } else if (node.isArray()) {
      settings.put("the length of " + path, String.valueOf(node.size()));
      for (int i = 0; i < node.size(); i++) {
        flatten(path + "[" + i + "]", node.get(i), settings);
      }
    } else {
      for (Map.Entry<String, JsonNode> child : node.properties()) {
        flatten(path + (path.isEmpty() ? "" : ".") + child.getKey(), child.getValue(), settings);
      }
    }
  }
}
