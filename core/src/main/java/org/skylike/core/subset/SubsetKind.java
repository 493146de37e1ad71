package org.skylike.core.subset;

import java.util.Locale;
import org.skylike.core.BadInputException;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;

/** The pixel subsets whose covariance M′ stands in for M in the determinant. */
public enum SubsetKind {
  LOCAL,
  GREAT_CIRCLES,
  RANDOM,

  /** Every value at once: M′ is M, and nothing needs simulating. */
  ALL;

  /**
   * The determinant of this kind.
   *
   * @throws BadInputException if the map leaves it unusable
   */
  public SubsetDeterminant determinant(
      Observation observation, SubsetGroups groups, Lanes lanes, long seed) {
    return switch (this) {
      case LOCAL -> new LocalDeterminant(observation, groups.forDeterminant(), lanes);
      case GREAT_CIRCLES -> DenseSubsetDeterminant.greatCircles(observation);
      case RANDOM -> DenseSubsetDeterminant.random(observation, seed);
      case ALL -> new FullDeterminant(observation);
    };
  }

  /** The name in run files and results. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
