package org.skylike.core.subset;

/**
 * Some rows of G, one for each member of a block of values.
 *
 * @param coefficients {@link Block#ROWS} for each of the block's places
 */
record FactorRows(Block block, float[] coefficients) {
  double diagonal(int member) {
    return coefficients[(block.predictors() + member) * Block.ROWS + member];
  }
}
