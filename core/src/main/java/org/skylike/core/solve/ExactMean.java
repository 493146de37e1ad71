package org.skylike.core.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.DenseCovariance;
import org.skylike.core.covariance.WhitenedTemplates;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.signal.Synthesis;

/**
 * What the solves of infinitely many realizations would average to, from the dense matrix: ⟨q_ℓ⟩ =
 * Σ_m (YᵀM⁻¹Y)_ℓm,ℓm. It takes N³ time, and a transform for each value.
 */
public record ExactMean(Observation observation, MemoryPlan memory) {
  /** Stands for the mean where a realization's index would be. */
  public static final int INDEX = Integer.MAX_VALUE;

  /** The columns are added in this many parts, whatever the number of threads. */
  private static final int PARTS = 16;

  /** The mean solution of maps drawn at a centre: there, and then at each nearby point. */
  public List<Solution> solve(Covariance centre, List<Covariance> nearby) {
    SpectrumMatrix power = power(centre);
    double ofNoise = ofNoise(centre, power);
    List<Solution> solutions = new ArrayList<>(List.of(solution(centre, power, ofNoise)));
    for (Covariance point : nearby) {
      // Maps that stay as they were drawn respond twice as much as maps that follow the point.
      SpectrumMatrix moved = power(point);
      solutions.add(
          solution(point, moved.times(2).minus(power), 2 * ofNoise(point, moved) - ofNoise));
    }
    return solutions;
  }

  private static Solution solution(Covariance point, SpectrumMatrix power, double ofNoise) {
    double chiSquared = point.signal().contract(power) + point.noiseScale() * ofNoise;
    return new Solution(chiSquared, 0, power, new double[0]);
  }

  /** tr(M⁻¹N). */
  private double ofNoise(Covariance point, SpectrumMatrix power) {
    return (observation.degreesOfFreedom() - point.signal().contract(power)) / point.noiseScale();
  }

  private SpectrumMatrix power(Covariance point) {
    return DenseCovariance.inTurn(observation, point.reduced(), this::power)
        .times(1 / point.noiseScale());
  }

  private SpectrumMatrix power(DenseCovariance dense) {
    int size = observation.size();
    List<double[]> templates = new WhitenedTemplates(dense, observation.templates()).basis();
    IntFunction<double[]> columns = dense.inverseColumns(Parallel.threads());
    double[][] projected = new double[templates.size()][size];
    for (int j = 0; j < size && !templates.isEmpty(); j++) {
      double[] column = columns.apply(j);
      for (int t = 0; t < projected.length; t++) {
        Vectors.addScaled(projected[t], templates.get(t)[j], column);
      }
    }
    return totalPower(size, columns).minus(totalPower(projected.length, t -> projected[t]));
  }

  private SpectrumMatrix totalPower(int count, IntFunction<double[]> vectors) {
    SpectrumMatrix zero = SpectrumMatrix.zero(observation.layout().fields(), observation.lmax());
    SpectrumMatrix[] parts = new SpectrumMatrix[Math.min(PARTS, Parallel.chunks(count, 64))];
    Parallel.forEach(
        parts.length,
        () -> new Synthesis(observation.layout(), observation.lmax(), memory.lanes()),
        (synthesis, part) -> {
          int width = synthesis.lanes().width();
          double[] maps = synthesis.newMaps();
          int end = (part + 1) * count / parts.length;
          parts[part] = zero;
          for (int first = part * count / parts.length; first < end; first += width) {
            int some = Math.min(width, end - first);
            for (int lane = 0; lane < some; lane++) {
              Lanes.scatter(vectors.apply(first + lane), maps, width, lane);
            }
            synthesis.adjoint(maps);
            parts[part] =
                synthesis.modes().power(some).stream().reduce(parts[part], SpectrumMatrix::plus);
          }
        });
    return Arrays.stream(parts).reduce(zero, SpectrumMatrix::plus);
  }
}
