package org.skylike.core.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class CmbSpectraTest {
  private final Random random = new Random(5);

  /** The spectra whose matrix over T, E and B at ℓ = 2 is this one. */
  private static CmbSpectra of(RealMatrix matrix) {
    Map<Spectrum, double[]> spectra = new EnumMap<>(Spectrum.class);
    for (Spectrum s : Spectrum.ALL) {
      int row = "TEB".indexOf(s.name().charAt(0));
      int column = "TEB".indexOf(s.name().charAt(1));
      spectra.put(s, new double[] {0, 0, matrix.getEntry(row, column)});
    }
    return CmbSpectra.of(spectra);
  }

  private RealMatrix symmetric() {
    RealMatrix matrix = MatrixUtils.createRealMatrix(3, 3);
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j <= i; j++) {
        double entry = i == j ? random.nextDouble(-0.1, 2) : random.nextDouble(-1, 1);
        matrix.setEntry(i, j, entry);
        matrix.setEntry(j, i, entry);
      }
    }
    return matrix;
  }

  @Test
  void rotationTurnsEIntoBByTwiceTheAngle() {
    double c = Math.cos(Math.toRadians(34));
    double s = Math.sin(Math.toRadians(34));
    RealMatrix turn =
        MatrixUtils.createRealMatrix(new double[][] {{1, 0, 0}, {0, c, -s}, {0, s, c}});
    RealMatrix matrix = symmetric();
    CmbSpectra expected = of(turn.multiply(matrix).multiply(turn.transpose()));
    for (Spectrum spectrum : Spectrum.ALL) {
      assertArrayEquals(expected.get(spectrum), of(matrix).rotated(17).get(spectrum), 1e-15);
    }
  }

  @Test
  void findsAFlawExactlyWhenAnEigenvalueIsNegative() {
    for (int i = 0; i < 1000; i++) {
      RealMatrix matrix = symmetric();
      double[] eigenvalues = new EigenDecomposition(matrix).getRealEigenvalues();
      assertEquals(Arrays.stream(eigenvalues).anyMatch(e -> e < 0), of(matrix).flaw().isPresent());
    }
  }

  @Test
  void aTurnedSkyWithoutBModesIsSingularButHasNoFlaw() {
    CmbSpectra pureE =
        BuiltInSpectra.planck2018(500, Spectrum.ALL).with(Spectrum.BB, new double[501]);
    assertTrue(pureE.rotated(0.35).flaw().isEmpty());
  }

  @Test
  void sharesNoArrayAndIsZeroWhereNothingWasGiven() {
    double[] cl = {0, 0, 3};
    CmbSpectra spectra = CmbSpectra.temperature(cl);
    cl[2] = 4;
    spectra.get(Spectrum.TT)[2] = 5;
    assertEquals(3, spectra.at(Spectrum.TT, 2));
    assertArrayEquals(new double[3], spectra.get(Spectrum.EB));
    assertThrows(IllegalArgumentException.class, () -> spectra.with(Spectrum.EE, new double[4]));
  }
}
