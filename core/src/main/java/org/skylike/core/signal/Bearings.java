package org.skylike.core.signal;

/**
 * How the bases of polarisation at some sites lie to that of one of them, the focus. With n a
 * direction and m = e_θ + i e_φ, these are the complex factors in the covariance of two values. No
 * angle is needed, and nothing is singular. Workspace, so not thread safe.
 */
@SuppressWarnings("EnumOrdinal") // Factors index the arrays of an inner loop.
final class Bearings {
  /** The first site is the focus. */
  enum Factor {
    /** (m₁·m₂*)²/8, of ⟨P₁P₂*⟩/2. */
    SUM,
    /** (m₁·m₂)²/8, of ⟨P₁P₂⟩/2. */
    DIFFERENCE,
    /** −(n₁·m₂)²/4, of ⟨T₁P₂⟩. */
    TO_POLARIZED,
    /** −(n₂·m₁)²/4, of ⟨P₁T₂⟩. */
    FROM_POLARIZED
  }

  private final boolean mixed;
  private final double[] cosTheta;
  private final double[] sinTheta;
  private final double[] cosPhi;
  private final double[] sinPhi;

  /** By factor, quarter turn and site. */
  private final double[][][] turned;

  /**
   * Makes room for so many sites.
   *
   * @param mixed whether temperature is among the components
   */
  Bearings(int capacity, boolean mixed) {
    this.mixed = mixed;
    cosTheta = new double[capacity];
    sinTheta = new double[capacity];
    cosPhi = new double[capacity];
    sinPhi = new double[capacity];
    turned = new double[Factor.values().length][4][capacity];
  }

  /** No pixel's centre lies on a pole. */
  void locate(int site, double x, double y, double z) {
    cosTheta[site] = z;
    sinTheta[site] = Math.sqrt(x * x + y * y);
    cosPhi[site] = x / sinTheta[site];
    sinPhi[site] = y / sinTheta[site];
  }

  void focusOn(int i) {
    for (int j = 0; j <= i; j++) {
      double cos = cosPhi[i] * cosPhi[j] + sinPhi[i] * sinPhi[j];
      double sin = cosPhi[i] * sinPhi[j] - sinPhi[i] * cosPhi[j];
      double thetaTheta = cosTheta[i] * cosTheta[j] * cos + sinTheta[i] * sinTheta[j];
      double thetaPhi = -cosTheta[i] * sin;
      double phiTheta = cosTheta[j] * sin;
      store(Factor.SUM, j, 0.125, thetaTheta + cos, phiTheta - thetaPhi);
      store(Factor.DIFFERENCE, j, 0.125, thetaTheta - cos, phiTheta + thetaPhi);
      if (mixed) {
        double along = sinTheta[i] * cosTheta[j];
        double back = sinTheta[j] * cosTheta[i];
        store(Factor.TO_POLARIZED, j, -0.25, along * cos - back, -sinTheta[i] * sin);
        store(Factor.FROM_POLARIZED, j, -0.25, back * cos - along, sinTheta[j] * sin);
      }
    }
  }

  /** The real part of a factor times i to some power, for each site up to the focus. */
  double[] realPart(Factor factor, int quarterTurns) {
    return turned[factor.ordinal()][quarterTurns & 3];
  }

  private void store(Factor factor, int site, double scale, double real, double imaginary) {
    double[][] parts = turned[factor.ordinal()];
    parts[0][site] = scale * (real * real - imaginary * imaginary);
    parts[3][site] = 2 * scale * real * imaginary;
    parts[2][site] = -parts[0][site];
    parts[1][site] = -parts[3][site];
  }
}
