package org.skylike.pipeline.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.skylike.core.posterior.MadeUpPeak.NO_BOUND;
import static org.skylike.core.posterior.MadeUpPeak.covariance;
import static org.skylike.core.posterior.MadeUpPeak.unbounded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.SurfaceAxis;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.LcdmModel;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FailureKind;
import org.skylike.transforms.FitStates;

/** Opens reports in Chromium at desktop and phone width. They stay in target/reports to look at. */
class ReportBrowserTest {
  private static final Path FOLDER = Path.of("target", "reports").toAbsolutePath();
  private static final String MARKUP = "</script><img src=x><!-- &amp; $1";
  private static final String SECTIONS =
      "maps spectrum likelihood goodness alpha convergence inputs";

  /** By report, what survey.html found at each width. */
  private static JsonNode survey;

  @BeforeAll
  static void openEveryReport() throws IOException, InterruptedException {
    Tool.require("chromium", "--version");
    // A finished folder is never written again.
    if (Files.exists(FOLDER)) {
      try (Stream<Path> files = Files.walk(FOLDER)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
    writeReports();
    Path page = FOLDER.resolve("survey.html");
    try (InputStream in = ReportBrowserTest.class.getResourceAsStream("survey.html")) {
      Files.write(page, in.readAllBytes());
    }
    String dom =
        Tool.run(
            FOLDER,
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--allow-file-access-from-files",
            "--user-data-dir=" + Files.createTempDirectory(FOLDER, "profile"),
            "--dump-dom",
            page.toUri()
                + "#one,two,five,twenty,zero,corner,patch,polarized,unconstrained,markup,failed,refused");
    String found = dom.substring(dom.indexOf("<output>") + 8, dom.indexOf("</output>"));
    survey = new ObjectMapper().readTree(URLDecoder.decode(found, UTF_8));
  }

  @Test
  void everyPageIsDrawnWholeAndFitsItsWindow() throws IOException {
    assertThat(survey.size(), is(12));
    for (Map.Entry<String, JsonNode> report : survey.properties()) {
      for (JsonNode view : report.getValue()) {
        assertThat(report.getKey(), view.path("faults").toString(), is("[]"));
        assertThat(view.path("sections").asText(), startsWith("answer"));
      }
      Path file = FOLDER.resolve(report.getKey()).resolve(OutputFolder.REPORT);
      long maps = Math.max(2, report.getValue().get(0).path("images").asInt());
      assertThat(Files.size(file), lessThan(500_000 + 50_000 * maps));
    }
  }

  @Test
  void theAnswerComesFirstAndIsRoundedToItsError() {
    atEachWidth("two", view -> assertThat(text(view), containsString("Maximum 1.00 ± 0.10")));
    atEachWidth("five", view -> assertThat(text(view), containsString("0.02200 ± 0.00022")));
    atEachWidth("five", view -> assertThat(text(view), containsString("Omega_Lambda")));
    atEachWidth(
        "two", view -> assertThat(view.path("sections").asText(), is("answer " + SECTIONS)));
  }

  /**
   * On a Gaussian surface the 95% region must be the Fisher ellipse. Its 500 outer samples place
   * each side to about 2% of its width.
   */
  @Test
  void contoursLieWhereTheSurfaceSays() {
    atEachWidth("two", view -> assertThat(view.path("contourMiss").asDouble(9), lessThan(0.04)));
    atEachWidth("two", view -> assertThat(text(view), containsString("The calibrated likelihood")));
  }

  /** Of exp(−10 a − 10 b), 95% lies under a + b = 0.474, and all of the peak in the corner. */
  @Test
  void contoursAndCurvesReachTheirBounds() {
    atEachWidth(
        "corner",
        view -> {
          for (JsonNode ends : view.path("outerRegion")) {
            assertThat(ends.get(0).asDouble(), closeTo(0, 1e-3));
            assertThat(ends.get(1).asDouble(), closeTo(0.474, 0.04));
          }
          assertThat(view.path("outerRegion").size(), is(2));
          assertThat(view.at("/density/0").asDouble(), closeTo(1, 0.02));
          assertThat(view.at("/density/1").asDouble(), closeTo(Math.exp(-1), 0.04));
        });
  }

  @Test
  void aZeroAmplitudeShowsItsLimitAndTheData() {
    atEachWidth(
        "zero",
        view -> {
          assertThat(text(view), matchesPattern("(?s).*a\n< 0\\.(29|30|31)\\d\n95% limit.*"));
          assertThat(text(view), containsString("Δχ² = 0.0 against 0"));
          assertThat(text(view), containsString("off by 0.05"));
          assertThat(view.path("bandPowers").asInt(), is(4));
          assertThat(view.path("errorBandShare").asDouble(1), lessThan(0.5));
        });
  }

  @Test
  void labelsHaveUnitsAndBandsAndAGaussianIsNamed() {
    atEachWidth("five", view -> assertThat(text(view), containsString("H0 [km/s/Mpc]")));
    atEachWidth("five", view -> assertThat(text(view), containsString("Gaussian approximation")));
    atEachWidth("five", view -> assertThat(text(view), containsString("Near the model's end, 76")));
    atEachWidth("polarized", view -> assertThat(text(view), containsString("TE_1, ℓ = 2–4 [µK²]")));
    atEachWidth("unconstrained", view -> assertThat(text(view), containsString("Fix params.b.")));
  }

  @Test
  void moreThanTwoParametersMakeATriangle() {
    atEachWidth("one", view -> assertThat(view.path("panels").asInt(), is(1)));
    atEachWidth("two", view -> assertThat(view.path("panels").asInt(), is(1)));
    atEachWidth("five", view -> assertThat(view.path("panels").asInt(), is(15)));
    JsonNode desktop = survey.path("twenty").get(0);
    assertThat(desktop.path("panels").asInt(), is(21));
    assertThat(desktop.path("panelsAfterChoosing").asInt(), is(28));
  }

  @Test
  void onlyAPatchGetsCloseUps() {
    atEachWidth("one", view -> assertThat(view.path("images").asInt(), is(2)));
    atEachWidth("patch", view -> assertThat(view.path("images").asInt(), is(4)));
  }

  @Test
  void polarisationShowsEveryMapAndSpectrum() {
    atEachWidth(
        "polarized",
        view -> {
          assertThat(view.path("images").asInt(), is(6));
          for (String title : List.of("U map", "Wiener-filtered B", "\nEE\n", "\nTB\n")) {
            assertThat(text(view), containsString(title));
          }
        });
  }

  @Test
  void anUnconstrainedParameterShowsNoValue() {
    atEachWidth(
        "unconstrained", view -> assertThat(text(view), containsString("b\nunconstrained")));
  }

  @Test
  void namesStayText() {
    atEachWidth(
        "markup",
        view -> {
          assertThat(view.path("images").asInt(), is(2));
          for (String place : List.of("name", "file", "warning")) {
            assertThat(text(view), containsString(place + MARKUP));
          }
        });
  }

  @Test
  void aFailedFitShowsItsReasonAndItsSearchButNoErrors() {
    atEachWidth(
        "failed",
        view -> {
          assertThat(view.path("sections").asText(), is("answer convergence inputs"));
          assertThat(text(view), containsString("Not converged"));
          assertThat(text(view), containsString("It ran out of rounds."));
          assertThat(text(view), not(containsString("±")));
        });
    atEachWidth("refused", view -> assertThat(text(view), containsString("No such map.")));
  }

  private static void writeReports() throws IOException {
    MadeUpFit one =
        MadeUpFit.of(covariance(0, 0.2), new FreeParameter("a", 1, 0, NO_BOUND))
            .withSurface(
                n -> 50 * (1 / n[0] + Math.log(n[0]) - 1), new SurfaceAxis("a", 0.4, 1.6, 31));
    one.write(FOLDER.resolve("one"));
    Failure rounds = new Failure(FailureKind.NOT_CONVERGED, "It ran out of rounds.");
    one.write(FitStates.failed(one.state(), rounds), FOLDER.resolve("failed"));
    Failure input = new Failure(FailureKind.BAD_INPUT, "No such map.");
    one.write(FitStates.failed(one.state().getRun(), input), FOLDER.resolve("refused"));
    Healpix fine = new Healpix(32);
    one.pixels = PixelSet.where(fine, p -> p > 3000 && p < 4500 && (p - 1984) % 128 < 14);
    one.write(FOLDER.resolve("patch"));

    MadeUpFit.of(covariance(0.6, 0.1, 1), unbounded("a", 1), unbounded("b", 0))
        .withSurface(
            n -> n[1] * n[1] + Math.pow((n[0] - 1 - 0.06 * n[1]) / 0.08, 2),
            new SurfaceAxis("a", 0.7, 1.3, 9),
            new SurfaceAxis("b", -3, 3, 11))
        .write(FOLDER.resolve("two"));

    List<FreeParameter> cosmology =
        List.of(
            new FreeParameter("omega_b", 0.022, 0.0195, 0.0255),
            new FreeParameter("omega_cdm", 0.12, 0.1, 0.14),
            new FreeParameter("H0", 74, 60, 76),
            new FreeParameter("n_s", 0.96, 0.88, 1.05),
            new FreeParameter("logA", 3.04, 2.85, 3.25, 3, 0.1));
    new MadeUpFit(
            new LcdmModel(MadeUpFit.LMAX), cosmology, covariance(-0.7, 22e-5, .003, 1.4, .01, .03))
        .write(FOLDER.resolve("five"));

    double[] errors = new double[20];
    Arrays.setAll(errors, band -> Math.sqrt(2.0 / (2 * band + 5)));
    List<FreeParameter> bands =
        IntStream.rangeClosed(1, 20)
            .mapToObj(b -> new FreeParameter("band_" + b, 1 + Math.sin(b * b) / 4, 0, NO_BOUND))
            .toList();
    double[] template = BuiltInSpectra.planck2018(MadeUpFit.LMAX);
    int[] edges = IntStream.rangeClosed(2, 22).toArray();
    new MadeUpFit(new BandpowersModel(template, edges), bands, covariance(-0.3, errors))
        .write(FOLDER.resolve("twenty"));

    MadeUpFit.ofNothing().write(FOLDER.resolve("zero"));
    MadeUpFit.of(
            covariance(0, 0.1, 0.1),
            new FreeParameter("a", 0, 0, NO_BOUND),
            new FreeParameter("b", 0, 0, NO_BOUND))
        .with(point -> 20 * (point[0] + point[1]))
        .write(FOLDER.resolve("corner"));
    MadeUpFit.polarized().write(FOLDER.resolve("polarized"));

    MadeUpFit blind =
        MadeUpFit.of(covariance(0, NO_BOUND, 1e-11), unbounded("b", 1), unbounded("A_s", 2e-9));
    blind.warnings = List.of("The data do not constrain b. Fix `params.b`.");
    blind.write(FOLDER.resolve("unconstrained"));

    MadeUpFit markup = MadeUpFit.of(covariance(0, 0.1), unbounded("name" + MARKUP, 1));
    markup.warnings = List.of("warning" + MARKUP);
    markup.checksums = Map.of("file" + MARKUP + "x".repeat(200), "0".repeat(64));
    markup.write(FOLDER.resolve("markup"));
  }

  private static void atEachWidth(String report, Consumer<JsonNode> check) {
    assertThat(survey.path(report).size(), is(2));
    survey.path(report).forEach(check);
  }

  private static String text(JsonNode view) {
    return view.path("text").asText();
  }
}
