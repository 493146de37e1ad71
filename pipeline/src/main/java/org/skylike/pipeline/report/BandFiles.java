package org.skylike.pipeline.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.skylike.core.bands.Band;
import org.skylike.core.bands.BandData;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FreeBand;
import org.skylike.core.fit.QuadraticEstimate;
import org.skylike.core.model.Spectrum;
import org.skylike.pipeline.files.Folder;
import org.skylike.pipeline.store.RoundRecords;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Solve;
import org.skylike.transforms.FitStates;

/**
 * The band powers of a fit as data for other programs. Their windows are too large to travel with
 * the fit's state, so they come from the stored solves of the round that found the maximum.
 *
 * @param data empty unless some band was measured
 */
record BandFiles(Optional<BandData> data, double leakage, List<String> warnings) {
  /** In result.json. The report's page leaves it out, for its size. */
  static final String KEY = "bandpowers";

  /** For a fit with free bands. */
  static BandFiles of(FitState state, FitContext context, Set<Spectrum> sources, Folder folder)
      throws IOException {
    Optional<List<Solve>> solves = RoundRecords.solves(folder, state.getCalibration().getRound());
    if (solves.isEmpty()) {
      return none("The folder has lost the solves of round " + state.getCalibration().getRound());
    }
    QuadraticEstimate estimate = FitStates.quadraticEstimate(context, state, solves.get());
    if (estimate.measured().isEmpty()) {
      return none("The data constrain no band");
    }
    BandData data = BandData.of(context.problem(), estimate, sources);
    List<String> warnings = new ArrayList<>(data.warnings());
    List<String> lost =
        FreeBand.of(context.problem().parameters()).stream()
            .filter(band -> !estimate.measured().contains(band))
            .map(band -> band.band().name())
            .toList();
    if (!lost.isEmpty()) {
      warnings.add(
          "%s and %s leave out %s, which the data alone do not constrain."
              .formatted(BandDataset.NAME, BandSacc.NAME, String.join(", ", lost)));
    }
    warnings.addAll(new BandSacc(data).warnings());
    return new BandFiles(Optional.of(data), estimate.leakage(), warnings);
  }

  private static BandFiles none(String reason) {
    String warning =
        "%s, so there is no %s or %s.".formatted(reason, BandDataset.NAME, BandSacc.NAME);
    return new BandFiles(Optional.empty(), 0, List.of(warning));
  }

  void addTo(ObjectNode result) {
    warnings.forEach(result.withArray("warnings")::add);
    data.ifPresent(own -> describe(own, result.putObject(KEY)));
  }

  void writeTo(Folder folder) throws IOException {
    if (data.isPresent()) {
      new BandDataset(data.get()).writeTo(folder);
      folder.write(BandSacc.NAME, new BandSacc(data.get())::writeTo);
    }
  }

  private void describe(BandData own, ObjectNode node) {
    BandDataset dataset = new BandDataset(own);
    ArrayNode bands = node.putArray("bands");
    ArrayNode covariance = node.putArray("covariance");
    for (int k = 0; k < own.bands().size(); k++) {
      Band band = own.bands().get(k);
      bands
          .addObject()
          .put("name", band.parameter().name())
          .put("spectrum", band.spectrum().name())
          .put("first", band.parameter().first())
          .put("last", band.parameter().last())
          .put("estimate", band.estimate())
          .put("dl", band.power())
          .put("sigma", own.sigma(k))
          .put("offset", band.offset())
          .put("fiducial", band.fiducial())
          .put("window", dataset.windowFile(k));
      Arrays.stream(own.covariance().getRow(k)).forEach(covariance.addArray()::add);
    }
    node.put("leakage", leakage);
  }
}
