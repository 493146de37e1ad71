package org.skylike.core.solve;

import java.util.Arrays;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Preconditioner;
import org.skylike.core.data.Templates;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.linalg.BatchKernels;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.linalg.Vectors;

/**
 * A preconditioner P with the templates projected out, which makes plain conjugate gradients solve
 * the projected system. One serves any map, and any spectrum near its own. Immutable.
 *
 * <p>The templates are taken out of the residual itself, so that a large monopole cannot swamp the
 * sums (Gould, Hribar and Nocedal 2001).
 */
final class ProjectedPreconditioner<P extends Preconditioner> {
  private final Templates templates;
  private final P plain;

  /** P T, without the zeros at the end of each column. */
  private final double[][] weightedTemplates;

  /** (TᵀP T)⁻¹. */
  private final double[][] inverseProducts;

  /**
   * Weighs the templates.
   *
   * @param batch workspace for a batch of maps, as is {@code weighted}
   */
  ProjectedPreconditioner(
      P plain, Templates templates, Lanes lanes, double[] batch, double[] weighted) {
    this.templates = templates;
    this.plain = plain;
    weightedTemplates = new double[templates.count()][];
    for (int first = 0; first < templates.count(); first += lanes.width()) {
      weighTemplates(first, lanes, batch, weighted);
    }
    inverseProducts = templates.count() == 0 ? new double[0][] : invertProducts();
  }

  private ProjectedPreconditioner(P plain, ProjectedPreconditioner<?> same) {
    this.plain = plain;
    templates = same.templates;
    weightedTemplates = same.weightedTemplates;
    inverseProducts = same.inverseProducts;
  }

  /** This one under another type; {@code same} must give the products that its own P does. */
  <Q extends Preconditioner> ProjectedPreconditioner<Q> withPlain(Q same) {
    return new ProjectedPreconditioner<>(same, this);
  }

  P plain() {
    return plain;
  }

  /** ln|TᵀP T|. */
  double templateLogDeterminant() {
    return templates.count() == 0 ? 0 : -Matrices.logDeterminant(Matrices.of(inverseProducts));
  }

  int templateCount() {
    return templates.count();
  }

  /** Adds one slice's share of TᵀP r to {@code overlaps}, an element for each template. */
  void addOverlaps(BatchKernels kernels, double[] residual, double[] overlaps, int from, int to) {
    for (int t = 0; t < weightedTemplates.length; t++) {
      int end = Math.min(to, weightedTemplates[t].length);
      kernels.dotColumn(weightedTemplates[t], residual, overlaps, t, from, end);
    }
  }

  /**
   * Takes the templates out of the residual r, and writes P r into z, which holds zeros.
   *
   * @param overlaps TᵀP r, from {@link #addOverlaps}
   * @return rᵀP r for each lane
   */
  double[] apply(double[] residual, double[] overlaps, double[] z, Lanes lanes) {
    int width = lanes.width();
    double[] amounts = new double[overlaps.length];
    for (int i = 0; i < amounts.length; i++) {
      for (int t = 0; t < templates.count(); t++) {
        amounts[i] += inverseProducts[i / width][t] * overlaps[t * width + i % width];
      }
    }
    templates.subtract(amounts, residual, lanes);
    return plain.multiply(residual, z, lanes);
  }

  private void weighTemplates(int first, Lanes lanes, double[] batch, double[] weighted) {
    int width = lanes.width();
    int count = Math.min(width, templates.count() - first);
    Lanes.clear(batch);
    templates.sweep(
        0,
        (t, entries, shift, from, to, unused) -> {
          for (int i = from; t >= first && t < first + count && i < to; i++) {
            batch[i * width + t - first] = entries[i - shift];
          }
        });
    Lanes.clear(weighted);
    plain.multiply(batch, weighted, lanes);
    Parallel.forEach(
        count, lane -> weightedTemplates[first + lane] = usedPart(weighted, width, lane));
  }

  private static double[] usedPart(double[] batch, int width, int lane) {
    int length = batch.length / width;
    while (length > 0 && batch[(length - 1) * width + lane] == 0) {
      length--;
    }
    double[] column = new double[length];
    Arrays.setAll(column, i -> batch[i * width + lane]);
    return column;
  }

  private double[][] invertProducts() {
    int count = templates.count();
    double[] sums =
        templates.sweep(
            count * count,
            (i, entries, first, from, to, own) -> {
              for (int j = 0; j <= i; j++) {
                double[] weighted = weightedTemplates[j];
                int length = Math.min(to, weighted.length) - from;
                own[i * count + j] += Vectors.dot(weighted, from, entries, from - first, length);
              }
            });
    RealMatrix products = MatrixUtils.createRealMatrix(count, count);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        double product = sums[i * count + j];
        if (!Double.isFinite(product)) {
          throw Covariance.singular();
        }
        products.setEntry(i, j, product);
        products.setEntry(j, i, product);
      }
    }
    return new CholeskyDecomposition(products, 0, 0).getSolver().getInverse().getData();
  }
}
