package org.skylike.pipeline.store;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.skylike.core.BadInputException;
import org.skylike.pipeline.files.AvroFiles;
import org.skylike.pipeline.files.Folder;
import org.skylike.schemas.Calibration;
import org.skylike.schemas.FitState;
import org.skylike.schemas.RoundResult;
import org.skylike.schemas.Solve;

/** The files that each finished round leaves in its run's folder. */
public final class RoundRecords {
  private static final Pattern NAME =
      Pattern.compile("(solves|determinants|calibration|state)-\\d+\\.avro");

  private RoundRecords() {}

  /** The solves of a finished round, unless a folder has lost them or they are damaged. */
  public static Optional<List<Solve>> solves(Folder folder, int round) throws IOException {
    String name = roundFile("solves", round);
    try {
      return folder.has(name)
          ? Optional.of(AvroFiles.readAll(folder, name, Solve.class))
          : Optional.empty();
    } catch (BadInputException damaged) {
      return Optional.empty();
    }
  }

  /** The state goes last, since it marks the round as finished. */
  static void write(Folder folder, RoundResult result) throws IOException {
    FitState state = result.getState();
    int round = state.getRounds().size();
    AvroFiles.write(folder, roundFile("solves", round), result.getSolves());
    if (!result.getDeterminants().isEmpty()) {
      AvroFiles.write(folder, roundFile("determinants", round), result.getDeterminants());
    }
    Calibration calibration = state.getCalibration();
    if (calibration != null && calibration.getRound() == round) {
      AvroFiles.write(folder, roundFile("calibration", round), List.of(calibration));
    }
    AvroFiles.write(folder, stateFile(round), List.of(state));
  }

  static List<String> names(Folder folder) throws IOException {
    return folder.names("").stream().filter(NAME.asMatchPredicate()).toList();
  }

  static String stateFile(int round) {
    return roundFile("state", round);
  }

  private static String roundFile(String kind, int round) {
    return String.format(Locale.ROOT, "%s-%02d.avro", kind, round);
  }
}
