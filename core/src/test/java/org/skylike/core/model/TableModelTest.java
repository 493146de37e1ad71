package org.skylike.core.model;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.skylike.core.BadInputException;

class TableModelTest {
  private static final int LMAX = 40;

  private final Random random = new Random(7);

  /** ln C_ℓ with peaks that move, like the acoustic ones. */
  private static double peaks(double[] p, int l) {
    return p[0] + 0.3 * Math.cos(l * (1 + 0.15 * p[1]) / 3) + 0.2 * p[0] * p[1];
  }

  private static TableModel table(double[][] points, ToDoubleBiFunction<double[], Integer> logCl) {
    double[][] spectra = new double[points.length][LMAX + 1];
    for (int i = 0; i < points.length; i++) {
      double[] point = points[i];
      Arrays.setAll(spectra[i], l -> Math.exp(logCl.applyAsDouble(point, l)));
    }
    List<String> names = List.of("a", "b", "c", "d", "e", "f").subList(0, points[0].length);
    return new TableModel(
        new SpectrumTable(
            names, points, Arrays.stream(spectra).map(CmbSpectra::temperature).toList()));
  }

  /** In an order that is not the interpolant's own. */
  private static double[][] grid(double[] a, double[] b) {
    return Arrays.stream(b)
        .boxed()
        .flatMap(y -> Arrays.stream(a).mapToObj(x -> new double[] {x, y}))
        .toArray(double[][]::new);
  }

  private static double[] even(int count) {
    return IntStream.range(0, count).mapToDouble(i -> i / (count - 1.0)).toArray();
  }

  private Stream<double[]> uniform(int dimension) {
    return Stream.generate(() -> random.doubles(dimension).toArray());
  }

  private double[][] scattered(int count, int dimension) {
    return uniform(dimension).limit(count).toArray(double[][]::new);
  }

  private double[] inside(SpectrumModel model) {
    return model.parameters().stream()
        .mapToDouble(p -> p.min() + random.nextDouble() * (p.max() - p.min()))
        .toArray();
  }

  private double trueError(TableModel model, ToDoubleBiFunction<double[], Integer> logCl) {
    double sum = 0;
    for (int trial = 0; trial < 200; trial++) {
      double[] point = inside(model);
      double[] cl = model.spectrum(point);
      for (int l = 2; l <= LMAX; l++) {
        sum += Math.pow(Math.log(cl[l]) - logCl.applyAsDouble(point, l), 2);
      }
    }
    return Math.sqrt(sum / 200 / (LMAX - 1));
  }

  private static String refusal(Executable action) {
    return assertThrows(BadInputException.class, action).getMessage();
  }

  @Test
  void unevenGridReproducesACubic() {
    ToDoubleBiFunction<double[], Integer> cubic =
        (p, l) -> Math.pow(p[0], 3) * (1 - Math.pow(p[1], 3)) / l + p[0] * p[1] * p[1];
    double[][] points = grid(new double[] {-1, -0.2, 0, 1}, new double[] {0, 0.1, 0.5, 0.6, 1, 2});
    assertThat(trueError(table(points, cubic), cubic), lessThan(1e-13));
  }

  @Test
  void twoNodesGiveALineWithAWarningAndThreeAParabola() {
    ToDoubleBiFunction<double[], Integer> logCl = (p, l) -> p[0] * (1 + p[1] * p[1] / l);
    TableModel model = table(grid(even(2), new double[] {0, 0.3, 1}), logCl);
    assertThat(trueError(model, logCl), lessThan(1e-14));
    assertThat(model.warnings(), contains(containsString("only two values of a")));
  }

  @Test
  void tinyAmplitudeIsInterpolatedInItsLogarithm() {
    ToDoubleBiFunction<double[], Integer> logCl = (p, l) -> Math.log(p[0] / l) + p[1];
    TableModel model = table(grid(new double[] {1e-9, 2e-9, 3e-9}, even(3)), logCl);
    assertThat(trueError(model, logCl), lessThan(1e-13));
  }

  @Test
  void crossValidationDoesNotUnderstateTheErrorOfAGrid() {
    for (int nodes : new int[] {3, 4, 6}) {
      double[][] complete = grid(even(3), even(nodes));
      double[][] holed =
          IntStream.range(0, complete.length)
              .filter(i -> i != 4)
              .mapToObj(i -> complete[i])
              .toArray(double[][]::new);
      for (double[][] points : List.of(complete, holed)) {
        TableModel model = table(points, TableModelTest::peaks);
        assertThat(
            ModelAccuracy.rms(model.relativeError()),
            greaterThan(trueError(model, TableModelTest::peaks)));
      }
    }
  }

  @Test
  void scatteredSamplesGiveValuesAndSlopes() {
    TableModel model = table(scattered(120, 2), TableModelTest::peaks);
    assertThat(trueError(model, TableModelTest::peaks), lessThan(1e-8));
    for (double b : new double[] {0.03, 0.5, 0.97}) {
      double up = model.spectrum(new double[] {0.9, b + 1e-5})[LMAX];
      double down = model.spectrum(new double[] {0.9, b - 1e-5})[LMAX];
      double slope = -0.3 * Math.sin(LMAX * (1 + 0.15 * b) / 3) * LMAX * 0.05 + 0.2 * 0.9;
      assertEquals(slope, Math.log(up / down) / 2e-5, 1e-6);
    }
  }

  @Test
  void noiseIsAveragedAndShowsInTheError() {
    ToDoubleBiFunction<double[], Integer> noisy =
        (p, l) -> peaks(p, l) + 1e-3 * random.nextGaussian();
    for (double[][] points : List.of(scattered(300, 2), grid(even(10), even(30)))) {
      TableModel model = table(points, noisy);
      assertThat(trueError(model, TableModelTest::peaks), lessThan(4e-4));
      assertThat(
          ModelAccuracy.rms(model.relativeError()), allOf(greaterThan(0.95e-3), lessThan(1.2e-3)));
    }
  }

  @Test
  void samplesThatFillTheirBoxCoverItsCorners() {
    for (int dimension : new int[] {2, 4, 6}) {
      TableModel model = table(scattered(400, dimension), (p, l) -> p[0] - p[1]);
      assertThat(model.warnings(), empty());
      double[] corner = model.parameters().stream().mapToDouble(ModelParameter::max).toArray();
      assertEquals(corner[0] - corner[1], Math.log(model.spectrum(corner)[2]), 1e-12);
    }
  }

  @Test
  void emptyPartOfTheBoxIsRefused() {
    double[][] triangle =
        uniform(2).filter(p -> p[0] + p[1] < 1).limit(200).toArray(double[][]::new);
    TableModel model = table(triangle, TableModelTest::peaks);
    assertThat(model.warnings(), contains(containsString("cover about 5")));
    for (double[] sample : triangle) {
      assertEquals(peaks(sample, 9), Math.log(model.spectrum(sample)[9]), 1e-8);
    }
    assertThat(
        refusal(() -> model.spectrum(new double[] {0.52, 0.52})),
        containsString("no samples around a = 0.52, b = 0.52"));
  }

  @Test
  void constantColumnIsAParameterThatCannotMove() {
    TableModel model = table(grid(even(4), new double[] {0.5}), TableModelTest::peaks);
    assertEquals(new ModelParameter("b", 0.5, 0.5, 0.5, false), model.parameters().get(1));
    assertThat(trueError(model, TableModelTest::peaks), lessThan(1e-14));
    assertThat(refusal(() -> model.spectrum(new double[] {0.5, 0.6})), containsString("b = 0.6"));
    assertThat(refusal(() -> model.spectrum(new double[] {1.1, 0.5})), containsString("a = 1.1"));
  }

  @Test
  void unusableTablesAreRefused() {
    assertThat(
        refusal(() -> table(scattered(1, 2), TableModelTest::peaks)),
        containsString("Too few samples"));
    assertThat(
        refusal(() -> table(scattered(28, 6), TableModelTest::peaks)),
        containsString("at least 29"));
    assertThat(
        refusal(() -> table(new double[][] {{0, 0}, {1, 1}, {-0.0, 0}}, TableModelTest::peaks)),
        containsString("Samples 1 and 3"));
    double[][] flat = scattered(30, 3);
    Arrays.stream(flat).forEach(p -> p[2] = 1 - p[0] - p[1]);
    assertThat(refusal(() -> table(flat, TableModelTest::peaks)), containsString("column c"));
    assertThat(
        refusal(() -> table(scattered(9, 2), (p, l) -> Math.log(LMAX - l))),
        containsString("l = 40"));
  }
}
