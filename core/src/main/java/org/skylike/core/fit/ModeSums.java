package org.skylike.core.fit;

import java.util.Arrays;
import java.util.List;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.fit.ModeBasis.Shell;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The terms of a {@link ModeLikelihood} at one point, less those at its centre. A sampler asks for
 * them very often, so they are summed without an array for each shell.
 */
public final class ModeSums {
  private final int order;
  private final double[] x;
  private final double[] work;
  private final double[] factor;
  private final double[] place;
  private int placed;
  private double logDeterminant;
  private double chiSquared;
  private double fourthMoment;

  /** {@code data} holds Q of each shell. */
  ModeSums(ModeBasis basis, List<double[]> data, Covariance point) {
    order = basis.algebra().order();
    x = basis.algebra().zero();
    work = basis.algebra().zero();
    factor = basis.algebra().zero();
    place = new double[data.size() * order * (order + 1) / 2];
    SpectrumMatrix change = point.signal().minus(basis.centre().signal());
    double[][] entries = new double[x.length][];
    Arrays.setAll(entries, at -> change.get(at / order, at % order));
    double ofNoise = point.noiseScale() / basis.centre().noiseScale() - 1;
    for (int k = 0; k < data.size(); k++) {
      Shell shell = basis.shells().get(k);
      if (order == 1) {
        addLoneField(shell, entries[0][shell.l()], ofNoise, data.get(k)[0]);
      } else {
        whiten(shell, entries, ofNoise);
        factorOnePlus(shell.count());
        chiSquared -= weighShrunk(data.get(k));
      }
    }
    // The surplus modes cancel in the slope of the sum, and so must in that of each term.
    double ofSurplus = basis.surplus() * Math.log1p(ofNoise);
    logDeterminant -= ofSurplus;
    chiSquared += ofSurplus;
  }

  /** Σ ν ln|1 + X|; NaN where M would not be positive. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /** −Σ tr[Q X (1 + X)⁻¹]. */
  public double chiSquared() {
    return chiSquared;
  }

  /**
   * The point as a vector whose distances are in σ, near the centre and far from it: √(ν/2) times
   * something like ln(1 + X), for every shell.
   */
  public double[] place() {
    return place;
  }

  /** The square of the typical logarithmic change in the variance of a mode. */
  public double nonlinearity() {
    return fourthMoment == 0 ? 0 : fourthMoment / Vectors.dot(place, place);
  }

  /**
   * The three steps below for matrices of one entry, where their loops would be most of the work.
   */
  private void addLoneField(Shell shell, double change, double ofNoise, double power) {
    double whitener = shell.whitener()[0];
    double excess = ofNoise * shell.noise()[0] + whitener * change * whitener;
    double logarithm = logOnePlus(excess);
    logDeterminant += shell.count() * logarithm;
    addToPlace(Math.sqrt(shell.count() / 2), logarithm);
    chiSquared -= excess > -1 ? power * excess / (1 + excess) : Double.NaN;
  }

  private void whiten(Shell shell, double[][] change, double ofNoise) {
    double[] whitener = shell.whitener();
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        double sum = 0;
        for (int k = i; k < order; k++) {
          sum += whitener[i * order + k] * change[k * order + j][shell.l()];
        }
        work[i * order + j] = sum;
      }
      for (int j = 0; j <= i; j++) {
        double sum = ofNoise * shell.noise()[i * order + j];
        for (int k = j; k < order; k++) {
          sum += work[i * order + k] * whitener[j * order + k];
        }
        x[i * order + j] = sum;
        x[j * order + i] = sum;
      }
    }
  }

  /** Cholesky's factor of 1 + X, with the 1 kept apart so that a tiny X keeps its digits. */
  private void factorOnePlus(double count) {
    double weight = Math.sqrt(count / 2);
    for (int i = 0; i < order; i++) {
      double excess = x[i * order + i];
      double length = Math.sqrt(1 + excess);
      for (int j = 0; j < i; j++) {
        double rest = x[i * order + j];
        for (int k = 0; k < j; k++) {
          rest -= factor[i * order + k] * factor[j * order + k];
        }
        factor[i * order + j] = rest / factor[j * order + j];
        excess -= factor[i * order + j] * factor[i * order + j];
        addToPlace(Math.sqrt(2) * weight, factor[i * order + j] / length);
      }
      double logarithm = logOnePlus(excess);
      factor[i * order + i] = i == 0 ? length : Math.sqrt(1 + excess);
      logDeterminant += count * logarithm;
      addToPlace(weight, logarithm);
    }
  }

  /** Math.log1p is a native call in Java 17. The second term restores what the sum rounded off. */
  private static double logOnePlus(double value) {
    double sum = 1 + value;
    return Math.log(sum) + (value - (sum - 1)) / sum;
  }

  private void addToPlace(double weight, double change) {
    double entry = weight * change;
    place[placed++] = entry;
    fourthMoment += entry * entry * change * change;
  }

  /** tr[Q (1 + X)⁻¹X], which overwrites X. */
  private double weighShrunk(double[] power) {
    for (int column = 0; column < order; column++) {
      for (int i = 0; i < order; i++) {
        for (int k = 0; k < i; k++) {
          x[i * order + column] -= factor[i * order + k] * x[k * order + column];
        }
        x[i * order + column] /= factor[i * order + i];
      }
      for (int i = order - 1; i >= 0; i--) {
        for (int k = i + 1; k < order; k++) {
          x[i * order + column] -= factor[k * order + i] * x[k * order + column];
        }
        x[i * order + column] /= factor[i * order + i];
      }
    }
    return Vectors.dot(power, x);
  }
}
