package org.skylike.core.harmonic;

import java.util.Random;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.skylike.core.sphere.Healpix;

/**
 * The covariance of I, Q and U between two pixels as sums of Jacobi polynomials, which share
 * nothing with the transforms.
 *
 * @param spectrum for each l a symmetric matrix over T, E and B
 */
record StokesCovariance(double[][][] spectrum) {
  private static final int T = 0;
  private static final int E = 1;
  private static final int B = 2;

  static StokesCovariance random(int lmax, Random random) {
    double[][][] spectrum = new double[lmax + 1][3][3];
    for (int l = 2; l <= lmax; l++) {
      for (int a = 0; a < 3; a++) {
        spectrum[l][a][a] = 1 + random.nextDouble();
        for (int b = 0; b < a; b++) {
          spectrum[l][a][b] = spectrum[l][b][a] = random.nextDouble() - 0.5;
        }
      }
    }
    return new StokesCovariance(spectrum);
  }

  /** S times the coefficients of T, E and B, which follow each other in one array. */
  double[] timesSpectrum(double[] alm) {
    AlmLayout layout = new AlmLayout(spectrum.length - 1);
    double[] product = new double[alm.length];
    for (int m = 0; m <= layout.lmax(); m++) {
      for (int slot = layout.index(m, m); slot < layout.index(layout.lmax() + 1, m); slot++) {
        double[][] matrix = spectrum[(slot - layout.index(0, m)) / 2];
        for (int a = 0; a < 3; a++) {
          for (int b = 0; b < 3; b++) {
            product[a * layout.size() + slot] += matrix[a][b] * alm[b * layout.size() + slot];
          }
        }
      }
    }
    return product;
  }

  /** Rows are I, Q and U of the first pixel, and columns those of the second. */
  double[][] between(Healpix grid, int firstPixel, int secondPixel) {
    Frame one = Frame.of(grid, firstPixel);
    Frame two = Frame.of(grid, secondPixel);
    double c = 1 - one.n().distanceSq(two.n()) / 2;
    double[] legendre = jacobi(0, 0, c);
    double[] mixed = jacobi(2, 2, c);
    double[] aligned = jacobi(0, 4, c);
    double[] opposed = jacobi(4, 0, c);
    double tt = 0;
    double sum = 0;
    Complex cross = Complex.ZERO;
    Complex difference = Complex.ZERO;
    for (int l = 2; l < spectrum.length; l++) {
      double[][] s = spectrum[l];
      double w = (2 * l + 1) / (4 * Math.PI);
      double ratio = Math.sqrt((l + 2.0) * (l + 1) / (l * (l - 1.0)));
      tt += w * s[T][T] * legendre[l];
      sum += w * (s[E][E] + s[B][B]) * aligned[l - 2];
      cross = cross.add(new Complex(s[T][E], s[T][B]).multiply(w * ratio * mixed[l - 2]));
      difference =
          difference.add(new Complex(s[E][E] - s[B][B], 2 * s[E][B]).multiply(w * opposed[l - 2]));
    }
    Complex tp = quarterSquare(two.dot(one.n())).multiply(cross).negate();
    Complex pt = quarterSquare(one.dot(two.n())).multiply(cross).negate();
    Complex turned = one.dot(two.phi()).multiply(Complex.I);
    Complex conjugated = quarterSquare(one.dot(two.theta()).subtract(turned)).multiply(sum);
    Complex plain = quarterSquare(one.dot(two.theta()).add(turned)).multiply(difference);
    Complex withQ = plain.add(conjugated).divide(2);
    Complex withU = plain.subtract(conjugated).divide(new Complex(0, 2));
    return new double[][] {
      {tt, tp.getReal(), tp.getImaginary()},
      {pt.getReal(), withQ.getReal(), withU.getReal()},
      {pt.getImaginary(), withQ.getImaginary(), withU.getImaginary()}
    };
  }

  private static Complex quarterSquare(Complex z) {
    return z.multiply(z).divide(4);
  }

  private double[] jacobi(int a, int b, double x) {
    double[] p = new double[spectrum.length];
    p[0] = 1;
    p[1] = a + 1 + (a + b + 2) * (x - 1) / 2;
    for (int n = 2; n < p.length; n++) {
      double s = 2.0 * n + a + b;
      p[n] =
          ((s - 1) * (s * (s - 2) * x + a * a - b * b) * p[n - 1]
                  - 2 * s * (n + a - 1) * (n + b - 1) * p[n - 2])
              / (2 * (s - 2) * n * (n + a + b));
    }
    return p;
  }

  private record Frame(Vector3D n, Vector3D theta, Vector3D phi) {
    static Frame of(Healpix grid, int pixel) {
      int ring = grid.ringOf(pixel);
      double longitude = grid.phi(ring, pixel - grid.ringStart(ring));
      Vector3D outward = new Vector3D(longitude, 0);
      Vector3D n = new Vector3D(grid.sinTheta(ring), outward, grid.cosTheta(ring), Vector3D.PLUS_K);
      Vector3D phi = Vector3D.PLUS_K.crossProduct(outward);
      return new Frame(n, phi.crossProduct(n), phi);
    }

    /** (e_θ + i e_φ) · v */
    Complex dot(Vector3D v) {
      return new Complex(theta.dotProduct(v), phi.dotProduct(v));
    }
  }
}
