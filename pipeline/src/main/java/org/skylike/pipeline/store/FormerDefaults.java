package org.skylike.pipeline.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.skylike.core.fit.FitSettings;
import org.skylike.pipeline.files.AvroFiles;
import org.skylike.pipeline.files.Folder;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Run;

/**
 * A resolved run file has its defaults filled in, so an unchanged one resolves differently once
 * they change. A folder therefore records the defaults under which it was begun. One without that
 * record is from when the default was a count of realizations, and not a precision.
 */
final class FormerDefaults {
  static final int REALIZATIONS = 50;

  private static final String KEY = "skylike.defaults";
  private static final ObjectMapper JSON = new ObjectMapper();

  private FormerDefaults() {}

  /** The metadata of a run's record. */
  static Map<String, String> metadata(boolean former) {
    return former ? Map.of() : Map.of(KEY, "2");
  }

  /** Whether a folder that holds a run was begun under them. */
  static boolean heldBy(Folder folder) throws IOException {
    return folder.has(OutputFolder.RUN)
        ? AvroFiles.metadata(folder, OutputFolder.RUN, Run.class, KEY).isEmpty()
        : !AvroFiles.read(folder, OutputFolder.FINAL_STATE, FitState.class).getControlled();
  }

  /**
   * A run as they would have resolved it; empty unless it has today's and the stored run theirs.
   */
  static Optional<Run> appliedTo(Run run, Run stored) {
    JsonNode before = tree(stored).path("method");
    JsonNode now = tree(run);
    if (before.path("realizations").asInt() != REALIZATIONS
        || !(now.path("method") instanceof ObjectNode method)
        || method.hasNonNull("realizations")
        || method.path("precision").asDouble() != FitSettings.DEFAULT.simulations().precision()) {
      return Optional.empty();
    }
    method.put("realizations", REALIZATIONS).remove("precision");
    return Optional.of(Run.newBuilder(run).setSpecification(now.toString()).build());
  }

  private static JsonNode tree(Run run) {
    try {
      return JSON.readTree(run.getSpecification());
    } catch (JsonProcessingException notARunFile) {
      return MissingNode.getInstance();
    }
  }
}
