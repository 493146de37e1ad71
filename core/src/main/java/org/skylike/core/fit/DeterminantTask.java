package org.skylike.core.fit;

import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.subset.DeterminantPart;
import org.skylike.core.subset.LocalDeterminant;

/**
 * One pass over the subsets, at some of a round's determinant points.
 *
 * @param firstPoint the number of the first of them
 * @param drawnAt the round's centre
 * @param maps the realizations to which the subsets are applied; there may be none
 */
public record DeterminantTask(int firstPoint, List<double[]> points, double[] drawnAt, int[] maps) {
  /** What the pass finds at each of the points. It may first wait for room in the heap. */
  public List<DeterminantPart> run(FitContext context) {
    List<Covariance> covariances = points.stream().map(context.problem()::covariance).toList();
    if (maps.length == 0) {
      return context.gradients().inTurn(() -> context.determinant().parts(covariances));
    }
    Covariance truth = context.problem().covariance(drawnAt);
    LocalDeterminant local = context.determinant().asControl().orElseThrow();
    List<List<DeterminantPart>> byGroup =
        context
            .gradients()
            .withRealizations(
                maps,
                truth.reduced(),
                drawn -> local.parts(covariances, drawn, truth.noiseScale()));
    return IntStream.range(0, points.size())
        .mapToObj(point -> DeterminantPart.joined(byGroup.stream().map(g -> g.get(point)).toList()))
        .toList();
  }
}
