package org.skylike.core.model;

/**
 * A parameter of a {@link SpectrumModel}.
 *
 * @param standard the value that it takes, or starts from, when the run file does not list it
 * @param min the lowest value at which the model is defined; may be infinite
 * @param max the highest such value; may be infinite
 * @param freeUnlessListed whether it is fitted when the run file does not list it
 */
public record ModelParameter(
    String name, double standard, double min, double max, boolean freeUnlessListed) {
  /** The tensor-to-scalar ratio r. */
  static final ModelParameter TENSOR_RATIO =
      new ModelParameter("r", 0, 0, Double.POSITIVE_INFINITY, false);

  /** A_lens, the factor on the BB of scalars. */
  static final ModelParameter LENSING =
      new ModelParameter("A_lens", 1, 0, Double.POSITIVE_INFINITY, false);
}
