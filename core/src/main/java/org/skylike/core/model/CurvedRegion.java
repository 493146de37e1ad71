package org.skylike.core.model;

/**
 * The convex part of its parameters' ranges in which a model has spectra. Arrays hold the model's
 * parameters first, and may hold more.
 */
public interface CurvedRegion {
  /**
   * A smooth function that grows without end towards the edge, and is infinite on it.
   *
   * @param hessian or a positive semi-definite part of it that holds what grows at the edge
   */
  record Barrier(double value, double[] gradient, double[][] hessian) {}

  boolean contains(double[] values);

  /** For values that it contains, of which those with these indices may move. */
  Barrier barrier(double[] values, int[] moving);

  /** Values well inside, towards which these may be moved to leave the edge. */
  double[] deepInside(double[] values);
}
