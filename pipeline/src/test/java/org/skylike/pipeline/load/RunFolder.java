package org.skylike.pipeline.load;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.skylike.core.covariance.PixelCovariance;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.io.FitsFixture;
import org.skylike.core.layout.Sites;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.Rows;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.run.RunFile;
import org.skylike.pipeline.tools.Simulation;

/** A run file and its maps in a folder, for tests. */
record RunFolder(Path folder, Healpix grid) {
  RunFolder withRun(String text) throws IOException {
    Files.writeString(folder.resolve("run.yaml"), text);
    return this;
  }

  double[] values(IntToDoubleFunction value) {
    return IntStream.range(0, grid.pixelCount()).mapToDouble(value).toArray();
  }

  /** A COSMO map with columns that have one unit; their names are parted by spaces. */
  FitsFixture map(String names, String unit, IntToDoubleFunction... columns) {
    FitsFixture file = FitsFixture.map(grid.nside()).card("POLCCONV", "COSMO");
    for (int i = 0; i < columns.length; i++) {
      file.column(names.split(" ", -1)[i], unit, values(columns[i]));
    }
    return file;
  }

  void write(String name, FitsFixture file) throws IOException {
    file.write(folder.resolve(name));
  }

  void write(String name, byte[] bytes) throws IOException {
    Files.write(folder.resolve(name), bytes);
  }

  RunFile read(String... overrides) {
    return RunFile.read(folder.resolve("run.yaml").toString(), List.of(overrides));
  }

  LoadedRun load(String... overrides) {
    return LoadedRun.load(read(overrides));
  }

  Observation observe(String... overrides) {
    return load(overrides).problem().observation();
  }

  /** Draws the run's map at its start, into a file of the folder. */
  List<String> simulate(String name, long seed, String... overrides) {
    Simulation simulation = new Simulation(read(overrides));
    ParameterSpace space = simulation.parameters();
    return simulation.write(
        space.modelValues(space.start()), seed, folder.resolve(name).toString(), true);
  }

  /** The noise between the values of some pixels in use, pixel after pixel. */
  static double[][] noise(Observation observation, int... pixels) {
    Sites sites = Sites.of(observation.layout());
    int[] chosen =
        Arrays.stream(pixels)
            .map(pixel -> Arrays.binarySearch(sites.pixels().indices(), pixel))
            .toArray();
    int size = chosen.length * sites.components();
    PixelCovariance.Filler filler =
        new PixelCovariance(
                observation.noise(),
                sites,
                SpectrumMatrix.zero(sites.components(), observation.lmax()),
                Knots.exact(observation.lmax()))
            .filler(chosen.length);
    filler.locate(chosen);
    double[] lower = new double[size * size];
    for (int site = 0; site < chosen.length; site++) {
      filler.fill(site, new Rows(lower, site * sites.components() * size, size, 1));
    }
    return IntStream.range(0, size)
        .mapToObj(
            i ->
                IntStream.range(0, size)
                    .mapToDouble(j -> lower[Math.max(i, j) * size + Math.min(i, j)])
                    .toArray())
        .toArray(double[][]::new);
  }

  static void assertMatrix(double[][] expected, double[][] actual) {
    assertEquals(expected.length, actual.length);
    for (int row = 0; row < expected.length; row++) {
      assertArrayEquals(expected[row], actual[row], 1e-9);
    }
  }
}
