package org.skylike.pipeline.store;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.skylike.schemas.Run;

/**
 * Two versions of skylike may read the same bytes differently. A run's notes are the only record of
 * how its files were read, so their facts are compared, and not their wording.
 */
final class Readings {
  private static final Pattern FACT =
      Pattern.compile(
          "columns? .*?, Nside \\d+|column \\d+|(?<= is | as )(?:C_l|D_l|l\\(l\\+1\\)C_l)"
              + " (?:in [num]?K\\^2|without dimension)|up to l = \\d+|divided by [-+.\\de]+");

  /** A text table's heading, which one version may see where another does not. */
  private static final Pattern HEADING =
      Pattern.compile("(column \\d+) \\(.*?\\)(?= is |, up to l)");

  private Readings() {}

  /** How a file that two runs share was read differently, in words; empty if none was. */
  static Optional<String> change(Run stored, Run run) {
    Map<String, List<String>> before = byKey(stored);
    for (Map.Entry<String, List<String>> now : byKey(run).entrySet()) {
      List<String> old = before.getOrDefault(now.getKey(), List.of());
      for (int i = 0; i < Math.min(old.size(), now.getValue().size()); i++) {
        String was = old.get(i);
        String is = now.getValue().get(i);
        if (!facts(was).equals(facts(is))) {
          return Optional.of(
              "`%s` was read as \"%s\", and is now read as \"%s\""
                  .formatted(now.getKey(), was, is));
        }
      }
    }
    return Optional.empty();
  }

  /** The notes of the form "key: file, reading", without the file's name, which may change. */
  private static Map<String, List<String>> byKey(Run run) {
    Map<String, List<String>> readings = new LinkedHashMap<>();
    for (String note : run.getNotes()) {
      String[] parts = note.split(": .*?, ", 2);
      if (parts.length == 2 && !facts(parts[1]).isEmpty()) {
        readings.computeIfAbsent(parts[0], key -> new ArrayList<>()).add(parts[1]);
      }
    }
    return readings;
  }

  private static List<String> facts(String reading) {
    return FACT.matcher(HEADING.matcher(reading).replaceAll("$1"))
        .results()
        .map(MatchResult::group)
        .toList();
  }
}
