package org.skylike.core;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.noise.BlockNoise;
import org.skylike.core.noise.MatrixNoise;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.noise.OneOverFNoise;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.signal.Windows;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/**
 * A small observation with every kind of noise, and a mask of its own for each Stokes parameter.
 *
 * @param noise N from its definition, without the spectrum
 */
public record NoisySky(Observation observation, RealMatrix noise) {
  /** Both poles are observed. The map is blank, and {@code rms} is about that of Q and U. */
  public static NoisySky of(int nside, double rms, String... channels) {
    Healpix grid = new Healpix(nside);
    int lmax = 5 * nside / 2;
    Random random = new Random(1);
    DataLayout layout = new DataLayout(Arrays.stream(channels).map(c -> masks(grid, c)).toList());
    double[] variance = new double[layout.size()];
    Arrays.setAll(variance, v -> Math.pow(level(layout.segmentOf(v), rms), 2) * (2 + Math.sin(v)));
    List<Optional<OneOverFNoise.Knee>> knees =
        Collections.nCopies(layout.fields(), Optional.of(new OneOverFNoise.Knee(4, -2)));
    double[] stripe = random.doubles(layout.size(), 0, rms).toArray();
    RealMatrix striped =
        new ArrayRealVector(stripe)
            .outerProduct(new ArrayRealVector(stripe))
            .add(MatrixUtils.createRealIdentityMatrix(stripe.length).scalarMultiply(rms * rms / 9));
    BlockNoise.Blocks blocks =
        (a, b, pixel) -> level(a, rms) * level(b, rms) * (a.equals(b) ? 1 : 0.4 * Math.sin(pixel));
    NoiseModel model =
        NoiseModel.independent(variance)
            .plus(new BlockNoise(layout, blocks))
            .plus(new OneOverFNoise(layout, variance, knees, lmax))
            .plus(new MatrixNoise(0, striped.getData()));
    double[] window = new double[lmax + 1];
    Arrays.setAll(window, l -> Math.exp(-l * (l + 1) / (1.0 * lmax * lmax)));
    Templates templates =
        Templates.none().withMonopole(layout).with("dust", random.doubles(layout.size()).toArray());
    return new NoisySky(
        new Observation(
            layout,
            new double[layout.size()],
            model,
            new Windows(Collections.nCopies(layout.fields(), window)),
            templates),
        striped
            .add(MatrixUtils.createRealDiagonalMatrix(variance))
            .add(blocks(layout, blocks))
            .add(oneOverF(layout, variance, lmax)));
  }

  /** Any positive definite S, in which every pair of fields is correlated. */
  public SpectrumMatrix randomSignal(long seed) {
    int fields = observation.layout().fields();
    Random random = new Random(seed);
    double[][] roots = new double[fields * (observation.lmax() + 1)][];
    Arrays.setAll(roots, row -> random.doubles(fields, -0.3, 0.3).toArray());
    return observation
        .windows()
        .apply(
            (a, b) ->
                IntStream.rangeClosed(0, observation.lmax())
                    .mapToDouble(l -> Vectors.dot(roots[l * fields + a], roots[l * fields + b]))
                    .toArray());
  }

  public RealMatrix covariance(Covariance point) {
    return TextbookPolarization.covariance(observation.layout(), point.signal())
        .add(noise.scalarMultiply(point.noiseScale()));
  }

  private static double level(Segment segment, double rms) {
    return segment.stokes() == Stokes.I ? 3 * rms : rms;
  }

  private static Map<Stokes, PixelSet> masks(Healpix grid, String stokes) {
    Map<Stokes, PixelSet> masks = new EnumMap<>(Stokes.class);
    for (Stokes own : Stokes.values()) {
      if (stokes.contains(own.name())) {
        masks.put(
            own,
            PixelSet.where(
                grid,
                p ->
                    Math.abs(grid.cosTheta(grid.ringOf(p))) > 0.2
                        && p % (7 + 2 * own.index()) != 5));
      }
    }
    return masks;
  }

  private static RealMatrix blocks(DataLayout layout, BlockNoise.Blocks blocks) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(layout.size(), layout.size());
    for (Segment a : layout.segments()) {
      for (Segment b : layout.segments()) {
        for (int i = 0; a.channel() == b.channel() && i < a.size(); i++) {
          int pixel = a.pixels().indices()[i];
          int j = Arrays.binarySearch(b.pixels().indices(), pixel);
          if (j >= 0) {
            matrix.setEntry(a.first() + i, b.first() + j, blocks.covariance(a, b, pixel));
          }
        }
      }
    }
    return matrix;
  }

  private static RealMatrix oneOverF(DataLayout layout, double[] variance, int lmax) {
    double[] power = new double[lmax + 1];
    Arrays.setAll(power, l -> l < 2 ? 0 : layout.grid().pixelArea() * 16 / (l * l));
    RealMatrix matrix =
        TextbookPolarization.covariance(
            layout, SpectrumMatrix.diagonal(Collections.nCopies(layout.fields(), power)));
    for (int i = 0; i < variance.length; i++) {
      for (int j = 0; j < variance.length; j++) {
        matrix.multiplyEntry(i, j, Math.sqrt(variance[i] * variance[j]));
      }
    }
    return matrix;
  }
}
