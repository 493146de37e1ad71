package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.covariance.PixelCovariance;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Sites;
import org.skylike.core.linalg.SmallMatrices;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.Rows;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.NoiseSection;

/**
 * Looks for a U of the wrong sign, which turns half of E into B. The exact likelihood of Q and U in
 * small patches is compared under both signs, with the overall amplitude free.
 */
@SuppressWarnings("EnumOrdinal") // Faults index the gains of each patch.
final class SignCheck {
  /** The patches are the cells that lie this many levels above the pixels, at most. */
  private static final int LEVELS = 4;

  private static final int SITES = 128;
  private static final int FEWEST_SITES = 16;
  private static final int MOST_PATCHES = 200;
  private static final int PATCHES_PER_ROUND = 8;

  /** In 2 ln L. */
  private static final double STRONG = 20;

  /** Standard errors of the mean over the patches, whose scatter grows if the model is poor. */
  private static final double CONSISTENT = 2.5;

  /** Which signs of U are wrong. */
  private enum Fault {
    MAP,
    NOISE,
    BOTH
  }

  private final Sites sites;
  private final Residuals residuals;
  private final PixelCovariance whole;
  private final PixelCovariance noise;

  private SignCheck(ChannelStart start, Spin spin) {
    Observation observation = start.observation();
    SpectrumMatrix signal = start.reduced();
    sites = new Sites(observation.layout(), spin.fields().get(0), spin.fields().get(1));
    residuals = new Residuals(observation, spin.sample(Preflight.SAMPLE), spin.variance(signal));
    Knots knots = Knots.forSubsets(observation.lmax());
    whole = new PixelCovariance(observation.noise(), sites, signal, knots);
    noise = new PixelCovariance(observation.noise(), sites, signal.times(0), knots);
  }

  /** Warns if another sign suits the map or its noise far better than the one that was read. */
  static void check(ChannelStart start, MapFile map, NoiseSection noise, Inputs inputs) {
    DataLayout layout = start.observation().layout();
    Optional<MapFile> noiseFile =
        noise.kind() instanceof NoiseSection.Blocks blocks
            ? Optional.of(blocks.file())
            : noise.kind() instanceof NoiseSection.Matrix matrix
                ? Optional.of(matrix.file())
                : Optional.empty();
    new SignCheck(start, Spin.of(layout, layout.spins().size() - 1))
        .find()
        .ifPresent(
            fault -> {
              List<MapFile> files = new ArrayList<>();
              if (fault != Fault.NOISE || noiseFile.isEmpty()) {
                files.add(map);
              }
              noiseFile.filter(file -> fault != Fault.MAP).ifPresent(files::add);
              inputs.warn(
                  "Q and U suit the model far better with the sign of U flipped. A likely cause is a wrong or missing POLCCONV, IAU against COSMO: try the other `polarization_convention` in %s."
                      .formatted(
                          files.stream()
                              .map(file -> "`" + file.key() + "`")
                              .collect(Collectors.joining(" and "))));
            });
  }

  private Optional<Fault> find() {
    List<int[]> patches = patches();
    double[][] gains = new double[patches.size()][];
    int done = 0;
    while (done < gains.length && !isSettled(gains, done)) {
      int first = done;
      done = Math.min(gains.length, done + PATCHES_PER_ROUND);
      Parallel.forEach(done - first, i -> gains[first + i] = gains(patches.get(first + i)));
    }
    int count = done;
    return Arrays.stream(Fault.values())
        .filter(fault -> isStrong(column(gains, count, fault)))
        .max(Comparator.comparingDouble(fault -> StatUtils.sum(column(gains, count, fault))));
  }

  /** Whether the signs as they were read have won by far. */
  private static boolean isSettled(double[][] gains, int count) {
    return Stream.of(Fault.MAP, Fault.BOTH)
            .allMatch(fault -> StatUtils.sum(column(gains, count, fault)) < -2 * STRONG)
        && StatUtils.sum(column(gains, count, Fault.NOISE)) <= 0;
  }

  private static boolean isStrong(double[] gains) {
    double sum = StatUtils.sum(gains);
    return gains.length > 2
        && sum > STRONG
        && sum > CONSISTENT * Math.sqrt(gains.length * StatUtils.variance(gains));
  }

  private static double[] column(double[][] gains, int count, Fault fault) {
    return Arrays.stream(gains, 0, count).mapToDouble(patch -> patch[fault.ordinal()]).toArray();
  }

  /** Sites that follow each other in NESTED order, within cells that are spread over the map. */
  private List<int[]> patches() {
    Healpix grid = sites.pixels().grid();
    int[] pixels = sites.pixels().indices();
    int shift = 2 * Math.min(LEVELS, grid.order());
    Set<Integer> seen = new HashSet<>();
    List<int[]> patches = new ArrayList<>();
    int seeds = Math.min(pixels.length, 10 * MOST_PATCHES);
    for (int i = 0; i < seeds && patches.size() < MOST_PATCHES; i++) {
      // Steps of the golden ratio leave no part of the map out for long.
      int cell =
          grid.ringToNested(pixels[(int) (i * 0.6180339887498949 % 1 * pixels.length)]) >> shift;
      if (seen.add(cell)) {
        int[] members =
            IntStream.range(cell << shift, (cell + 1) << shift)
                .filter(grid::isNested)
                .map(nested -> Arrays.binarySearch(pixels, grid.nestedToRing(nested)))
                .filter(site -> site >= 0)
                .toArray();
        for (int from = 0; from + FEWEST_SITES <= members.length; from += SITES) {
          patches.add(Arrays.copyOfRange(members, from, Math.min(members.length, from + SITES)));
        }
      }
    }
    return patches;
  }

  /** What each fault would add to 2 ln L of one patch. */
  private double[] gains(int[] patch) {
    int[] rows =
        IntStream.range(0, 2 * patch.length)
            .filter(row -> sites.value(patch[row / 2], row % 2) != Sites.ABSENT)
            .toArray();
    int size = rows.length;
    double[] asRead = entries(whole, patch, rows);
    double[] noiseFlipped = entries(noise, patch, rows);
    for (int at = 0; at < asRead.length; at++) {
      boolean mixed = rows[at / size] % 2 != rows[at % size] % 2;
      noiseFlipped[at] = asRead[at] - (mixed ? 2 * noiseFlipped[at] : 0);
    }
    double[] map =
        Arrays.stream(rows)
            .mapToDouble(row -> residuals.at(sites.value(patch[row / 2], row % 2)))
            .toArray();
    double[] mapFlipped =
        IntStream.range(0, size).mapToDouble(i -> rows[i] % 2 == 1 ? -map[i] : map[i]).toArray();
    SmallMatrices algebra = new SmallMatrices(size);
    double[] factor = algebra.cholesky(asRead);
    double[] other = Arrays.equals(asRead, noiseFlipped) ? factor : algebra.cholesky(noiseFlipped);
    double base = deviance(factor, map);
    return DoubleStream.of(
            deviance(factor, mapFlipped), deviance(other, map), deviance(other, mapFlipped))
        .map(deviance -> Double.isFinite(base - deviance) ? base - deviance : 0)
        .toArray();
  }

  /** The lower triangle of a covariance between some rows of a patch. */
  private static double[] entries(PixelCovariance covariance, int[] patch, int[] rows) {
    int length = 2 * patch.length;
    double[] all = new double[length * length];
    PixelCovariance.Filler filler = covariance.filler(patch.length);
    filler.locate(patch);
    for (int site = 0; site < patch.length; site++) {
      filler.fill(site, new Rows(all, 2 * site * length, length, 1));
    }
    double[] kept = new double[rows.length * rows.length];
    Arrays.setAll(kept, at -> all[rows[at / rows.length] * length + rows[at % rows.length]]);
    return kept;
  }

  /** −2 ln L at the best overall amplitude, from the lower Cholesky factor. */
  private static double deviance(double[] factor, double[] map) {
    int size = map.length;
    double[] white = map.clone();
    double logDeterminant = 0;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        white[i] -= factor[i * size + j] * white[j];
      }
      white[i] /= factor[i * size + i];
      logDeterminant += 2 * Math.log(factor[i * size + i]);
    }
    return size * Math.log(StatUtils.sumSq(white)) + logDeterminant;
  }
}
