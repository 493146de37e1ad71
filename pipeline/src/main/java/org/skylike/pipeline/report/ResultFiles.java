package org.skylike.pipeline.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FreeBand;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.model.Spectrum;
import org.skylike.core.posterior.BestSpectrum;
import org.skylike.pipeline.files.Folder;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Plan;

/** The files that describe a fit that has ended. */
public final class ResultFiles {
  private ResultFiles() {}

  public static void writeFailed(FitState state, Folder folder) throws IOException {
    ObjectNode failure = ResultJson.ofFailure(state);
    folder.writeText(OutputFolder.RESULT, ResultJson.text(failure));
    folder.write(
        OutputFolder.REPORT, new ReportPage(failure, ReportPlots.ofSearch(state))::writeTo);
  }

  /** The answer goes first, so that no later failure can lose it. */
  public static void writeConverged(FitState state, FitContext context, Folder folder)
      throws IOException {
    Findings findings = Findings.of(state, context.problem());
    ObjectNode result = ResultJson.of(findings);
    folder.writeText(OutputFolder.RESULT, ResultJson.text(result));
    folder.writeText("surface.csv", SurfaceCsv.of(state.getSurface()));
    Set<Spectrum> measured = measuredBy(context.problem().observation().layout());
    List<BestSpectrum> spectra = BestSpectrum.of(findings.fit(), measured);
    folder.writeText("spectrum.csv", SpectrumCsv.of(spectra));
    ChainFiles.write(findings, folder);
    if (!FreeBand.of(context.problem().parameters()).isEmpty()) {
      BandFiles bands = BandFiles.of(state, context, measured, folder);
      bands.writeTo(folder);
      bands.addTo(result);
      folder.writeText(OutputFolder.RESULT, ResultJson.text(result));
    }
    Plan plan = state.getRounds().get(state.getRounds().size() - 1).getPlan();
    // The components come first, so that one map at a time is in memory.
    List<SkyPictures.Picture> parts = new ArrayList<>();
    for (String component : findings.components()) {
      WienerMap part = WienerMap.of(context, plan, component);
      folder.write("wiener-" + component + ".fits", part::writeFits);
      parts.addAll(SkyPictures.ofComponent(part));
    }
    WienerMap wiener = WienerMap.of(context, plan);
    folder.write("wiener.fits", wiener::writeFits);
    ObjectNode plots = ReportPlots.of(findings, spectra, SkyPictures.of(wiener, parts));
    folder.write(
        OutputFolder.REPORT, new ReportPage(result.without(BandFiles.KEY), plots)::writeTo);
  }

  private static Set<Spectrum> measuredBy(DataLayout layout) {
    boolean temperature = layout.segments().stream().anyMatch(s -> s.stokes() == Stokes.I);
    return Spectrum.measuredBy(temperature, layout.isPolarized());
  }
}
