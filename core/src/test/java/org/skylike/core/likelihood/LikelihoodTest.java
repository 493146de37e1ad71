package org.skylike.core.likelihood;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.BadInputException;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.DenseCovariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.signal.CorrelationTable;
import org.skylike.core.signal.Jacobi;
import org.skylike.core.signal.Knots;

class LikelihoodTest {
  private static final Observation SKY = TestSky.cut(4, 10);
  private static final Covariance SIGNAL = TestSky.covariance(SKY, 1);

  @ParameterizedTest
  @CsvSource({"false, 1e-7", "true, 4e-10"})
  void theTableFollowsTheLegendreSumToItsStatedError(boolean exact, double error) {
    double[] flat = new double[301];
    double[] top = new double[301];
    Arrays.fill(flat, 1);
    top[300] = 1;
    List<double[]> signals = List.of(flat, top);
    Knots knots = exact ? Knots.exact(300) : Knots.forSubsets(300);
    CorrelationTable table = new CorrelationTable(signals, knots, Jacobi.SCALAR);
    DoubleStream special = DoubleStream.of(0, 1e-9, 1e-3, Math.PI / 2, Math.PI - 1e-3, Math.PI);
    for (double theta :
        DoubleStream.concat(special, new Random(1).doubles(500, 0, Math.PI)).toArray()) {
      double position = knots.position(Math.pow(2 * Math.sin(theta / 2), 2));
      for (int lane = 0; lane < 2; lane++) {
        double[] signal = signals.get(lane);
        assertThat(
            table.value(position, lane),
            closeTo(
                Textbook.correlation(signal, Math.cos(theta)),
                error * Textbook.correlation(signal, 1)));
      }
    }
  }

  @Test
  void theDenseLikelihoodFollowsItsDefinition() {
    LogLikelihood exact = TestSky.exact(SKY, SIGNAL);
    RealVector map = new ArrayRealVector(SKY.values()).mapSubtract(2.7e6);
    double chiSquared = map.dotProduct(Textbook.projectedInverse(SKY, SIGNAL).operate(map));
    assertThat(exact.chiSquared(), closeTo(chiSquared, 1e-6));
    assertThat(
        exact.logDeterminant(), closeTo(Textbook.projectedLogDeterminant(SKY, SIGNAL), 1e-6));
  }

  @Test
  void realizationsHaveTheCovarianceOfTheModel() {
    Observation sky = TestSky.cut(2, 15);
    Covariance signal = TestSky.covariance(sky, 1);
    RealMatrix expected = Textbook.covariance(sky, signal);
    int count = 4000;
    RealMatrix sum = MatrixUtils.createRealMatrix(sky.size(), sky.size());
    for (int index = 0; index < count; index++) {
      RealVector map = new ArrayRealVector(Realizations.draw(sky, signal, 5, index));
      sum = sum.add(map.outerProduct(map));
    }
    for (int i = 0; i < sky.size(); i++) {
      for (int j = 0; j <= i; j++) {
        double variance =
            expected.getEntry(i, i) * expected.getEntry(j, j)
                + Math.pow(expected.getEntry(i, j), 2);
        assertThat(
            sum.getEntry(i, j) / count,
            closeTo(expected.getEntry(i, j), 4.5 * Math.sqrt(variance / count)));
      }
    }
  }

  @Test
  void aTemplateThatAddsNothingIsNamed() {
    double[] constant = new double[SKY.size()];
    Arrays.fill(constant, 7);
    BadInputException refusal =
        assertThrows(BadInputException.class, () -> SKY.templates().with("dust.fits", constant));
    assertThat(refusal.getMessage(), containsString("dust.fits"));
  }

  @Test
  void aDenseMatrixBeyondMemoryIsRefusedBeforeItIsMade() {
    BadInputException refusal =
        assertThrows(BadInputException.class, () -> DenseCovariance.requireMemory(1_000_000));
    assertThat(refusal.getMessage(), containsString("8,000.0 GB"));
  }
}
