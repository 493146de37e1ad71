package org.skylike.transforms;

import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import org.skylike.schemas.MapBatch;
import org.skylike.schemas.SolvedBatch;

/** Where solved batches outlive their job, so that a fault costs only those in progress. */
public interface BatchStore extends Serializable {
  /** What was kept for the same work on the same run, if anything. */
  Optional<SolvedBatch> find(MapBatch batch) throws IOException;

  void keep(MapBatch batch, SolvedBatch solved) throws IOException;
}
