package org.skylike.core.covariance;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Sweep;
import org.skylike.core.noise.NoiseTerm;
import org.skylike.core.signal.Normals;
import org.skylike.core.signal.SpectrumBatch;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.signal.Synthesis;

/**
 * Maps drawn from M = Y S Yᵀ + N. The random numbers of each are a pure function of the seed and
 * its index, so one index gives a map that moves smoothly with the spectrum.
 */
public record Realizations(Observation observation, long seed) {
  /** The index that stands for the observed map. A fit's own realizations count from 0. */
  public static final int DATA = Normals.NONE;

  /** One realization in µK, over the values. */
  public static double[] draw(
      Observation observation, Covariance covariance, long seed, int index) {
    Synthesis synthesis = Synthesis.forOneMap(observation.layout(), observation.lmax());
    double[] map = synthesis.newMaps();
    double[] spare = observation.noise().terms().isEmpty() ? new double[0] : synthesis.newMaps();
    new Realizations(observation, seed)
        .fill(
            new int[] {index},
            List.of(covariance.reduced()),
            map,
            new NoiseTerm.Scratch(synthesis, spare));
    MathArrays.scaleInPlace(index == DATA ? 1 : Math.sqrt(covariance.noiseScale()), map);
    return map;
  }

  /**
   * Puts one map in each of the first lanes of {@code maps}, and zeros in the rest.
   *
   * @param signals S_ℓ in µK², one for each of the indices
   */
  public void fill(
      int[] indices, List<SpectrumMatrix> signals, double[] maps, NoiseTerm.Scratch scratch) {
    Synthesis synthesis = scratch.synthesis();
    int width = synthesis.lanes().width();
    if (Arrays.stream(indices).allMatch(index -> index == DATA)) {
      Lanes.clear(maps);
    } else {
      Normals normals = new Normals(seed, indices, width);
      normals.fill("signal", synthesis.modes());
      Map<SpectrumMatrix, SpectrumMatrix> roots = new HashMap<>();
      synthesis
          .modes()
          .filter(
              new SpectrumBatch(
                  signals.stream()
                      .map(s -> roots.computeIfAbsent(s, SpectrumMatrix::root))
                      .toList(),
                  width));
      synthesis.synthesize(maps);
      double[] variance = observation.noise().independent();
      normals.add("noise", value -> Math.sqrt(variance[value]), maps);
      observation.noise().terms().forEach(term -> term.addDraw(normals, maps, scratch));
    }
    int[] dataLanes = IntStream.range(0, indices.length).filter(i -> indices[i] == DATA).toArray();
    double[] data = observation.values();
    Sweep.overValues(dataLanes.length == 0 ? 0 : data.length)
        .run(
            0,
            (from, to, unused) -> {
              for (int lane : dataLanes) {
                for (int value = from; value < to; value++) {
                  maps[value * width + lane] = data[value];
                }
              }
            });
  }
}
