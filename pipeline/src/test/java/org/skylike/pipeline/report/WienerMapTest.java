package org.skylike.pipeline.report;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.startsWith;
import static org.skylike.core.io.Refusals.assertRefused;
import static org.skylike.core.posterior.MadeUpPeak.covariance;
import static org.skylike.core.posterior.MadeUpPeak.unbounded;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.solve.Tolerance;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

class WienerMapTest {
  private static final Healpix GRID = new Healpix(8);
  private static final String PYTHON = "/usr/bin/python3";

  /** The signal on some pixels, and the monopole, by dense algebra. */
  private record Dense(double[] signal, double monopole) {}

  @Test
  void matchesTheDenseFormulaUnderTheMaskToo() {
    MadeUpFit made = cutSky();
    FitProblem problem = made.problem();
    WienerMap map =
        WienerMap.of(
            new FitContext(problem, Lanes.best()), made.state().getRounds().get(0).getPlan());
    Dense dense = dense(made, PixelSet.fullSky(GRID));
    assertSolved(made, map.values(), dense.signal());
    Observation observation = problem.observation();
    assertThat(observation.values()[0] - map.cleaned()[0], closeTo(dense.monopole(), 1));
  }

  @Test
  void healpyReadsASkyAndAPatchThatFitsverifyPasses(@TempDir Path folder)
      throws IOException, InterruptedException {
    Tool.require(PYTHON, "-c", "import importlib.util as u; assert u.find_spec('healpy')");
    Tool.require("sh", "-c", "command -v fitsverify");
    MadeUpFit patch = cutSky();
    patch.pixels = PixelSet.where(GRID, pixel -> pixel >= 12 && pixel < 112);
    cutSky().write(folder.resolve("sky"));
    patch.write(folder.resolve("patch"));
    for (String file : List.of("sky/wiener.fits", "patch/wiener.fits")) {
      assertThat(Tool.run(folder, "fitsverify", "-q", file), startsWith("verification OK"));
    }
    String script =
        "import healpy\nfor f in 'sky', 'patch': print(*healpy.read_map(f + '/wiener.fits'))";
    List<double[]> read =
        Tool.run(folder, PYTHON, "-c", script)
            .lines()
            .map(line -> Arrays.stream(line.split(" ", -1)).mapToDouble(Double::parseDouble))
            .map(values -> values.toArray())
            .toList();
    assertSolved(cutSky(), read.get(0), dense(cutSky(), PixelSet.fullSky(GRID)).signal());
    assertSolved(
        patch, Arrays.copyOfRange(read.get(1), 12, 112), dense(patch, patch.pixels).signal());
    assertThat(
        Arrays.stream(read.get(1)).filter(value -> value == -1.6375e30).count(),
        is(GRID.pixelCount() - 100L));
  }

  @Test
  void mapsTooLongForAnArrayKeepToTheObservedPixels() {
    int sky = 12 * 8192 * 8192;
    assertThat(WienerMap.coversSky(1, sky / 2, sky), is(true));
    assertThat(WienerMap.coversSky(4, DataLayout.MOST_VALUES / 2, sky), is(false));
    assertThat(WienerMap.coversSky(5, DataLayout.MOST_VALUES / 3, sky), is(false));
    assertRefused(() -> WienerMap.coversSky(5, sky, sky), "wiener.fits", "one mask");
  }

  /** On the whole sky healpy can take Q and U apart again. */
  @Test
  void theEAndBMapsAreThoseThatHealpyFindsInQAndU(@TempDir Path folder)
      throws IOException, InterruptedException {
    Tool.require(PYTHON, "-c", "import importlib.util as u; assert u.find_spec('healpy')");
    MadeUpFit made = MadeUpFit.polarized();
    made.pixels = PixelSet.fullSky(new Healpix(16));
    made.write(folder);
    String script =
        """
        import healpy, numpy
        maps, cards = healpy.read_map('wiener.fits', field=None, h=True)
        header = dict(cards)
        print(*[header[f'TTYPE{i}'] for i in range(1, 6)], header['POLCCONV'], header['COORDSYS'])
        fields = healpy.map2alm(maps[:3], lmax=23, iter=20)[1:]
        for alm, own in zip(fields, maps[3:]):
            print(numpy.std(healpy.alm2map(alm, 16) - own) / numpy.std(own))
        """;
    List<String> lines = Tool.run(folder, PYTHON, "-c", script).lines().toList();
    assertThat(lines.get(0), is("I_STOKES Q_STOKES U_STOKES E_MODE B_MODE COSMO E"));
    assertThat(Double.parseDouble(lines.get(1)), lessThan(1e-8));
    assertThat(Double.parseDouble(lines.get(2)), lessThan(1e-8));
  }

  /**
   * A solve that leaves ε in χ² leaves coefficients with Σ δa² / S ≤ ε, which bounds the sum of
   * squared errors over the sky. Here that is an rms of 2% of the signal.
   */
  private static void assertSolved(MadeUpFit made, double[] found, double[] expected) {
    double strongest = StatUtils.max(made.problem().sky(made.fit.point()).get(0, 0));
    assertThat(
        MathArrays.distance(found, expected),
        lessThan(Math.sqrt(Tolerance.CHI_SQUARED * strongest / GRID.pixelArea())));
  }

  private static MadeUpFit cutSky() {
    MadeUpFit made = MadeUpFit.of(covariance(0, 0.1), unbounded("a", 1.3));
    made.pixels = PixelSet.where(GRID, pixel -> pixel < 176 || pixel >= 624);
    return made;
  }

  private static Dense dense(MadeUpFit made, PixelSet target) {
    FitProblem problem = made.problem();
    Observation observation = problem.observation();
    double[] signal = problem.sky(made.fit.point()).get(0, 0);
    RealMatrix total =
        legendreSum(made.pixels, made.pixels, signal)
            .add(MatrixUtils.createRealDiagonalMatrix(observation.noise().independent()));
    DecompositionSolver solver = new CholeskyDecomposition(total).getSolver();
    RealVector data = new ArrayRealVector(observation.values());
    RealVector ones = new ArrayRealVector(observation.size(), 1);
    double monopole = solver.solve(ones).dotProduct(data) / solver.solve(ones).dotProduct(ones);
    RealVector weighted = solver.solve(data.mapSubtract(monopole));
    return new Dense(
        legendreSum(target, made.pixels, signal).operate(weighted.toArray()), monopole);
  }

  private static RealMatrix legendreSum(PixelSet rows, PixelSet columns, double[] signal) {
    double[] a = rows.directions();
    double[] b = columns.directions();
    double[][] sum = new double[rows.size()][columns.size()];
    for (int i = 0; i < a.length; i += 3) {
      for (int j = 0; j < b.length; j += 3) {
        double cos = a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
        double before = 1;
        double last = cos;
        for (int l = 2; l < signal.length; l++) {
          double legendre = ((2 * l - 1) * cos * last - (l - 1) * before) / l;
          sum[i / 3][j / 3] += signal[l] * (2 * l + 1) * legendre / (4 * Math.PI);
          before = last;
          last = legendre;
        }
      }
    }
    return MatrixUtils.createRealMatrix(sum);
  }
}
