package org.skylike.core.data;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.BadInputException;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

class TemplatesTest {
  /** On the patch, of 0.3°, the dipole along its axis is a monopole to one part in 10⁵. */
  @ParameterizedTest
  @CsvSource({"16, 2500, 1e-13", "2048, 364, 1e-9"})
  void monopoleAndDipoleAreOrthonormalAndSpanTheirShapes(int nside, int count, double tolerance) {
    Healpix grid = new Healpix(nside);
    PixelSet pixels = new PixelSet(grid, IntStream.range(1, count).toArray());
    DataLayout layout = DataLayout.temperature(pixels);
    Templates templates = Templates.none().withMonopole(layout).withDipole(layout);
    assertThat(templates.bytes(), is(0L));
    assertOrthonormal(templates, tolerance);
    double[] map =
        Arrays.stream(pixels.indices())
            .mapToDouble(
                pixel -> {
                  int ring = grid.ringOf(pixel);
                  double phi = grid.phi(ring, pixel - grid.ringStart(ring));
                  return 0.3 + grid.cosTheta(ring) + 0.7 * grid.sinTheta(ring) * Math.cos(phi - 1);
                })
            .toArray();
    templates.subtract(templates.overlaps(map), map);
    assertThat(Arrays.stream(map).map(Math::abs).max().orElseThrow(), lessThan(tolerance));
  }

  @Test
  void aGivenMapTakesMemoryOnlyInItsOwnChannel() {
    PixelSet pixels = PixelSet.where(new Healpix(4), pixel -> pixel % 7 != 0);
    DataLayout layout =
        new DataLayout(
            List.of(
                Map.of(Stokes.I, pixels, Stokes.Q, pixels, Stokes.U, pixels),
                Map.of(Stokes.I, pixels),
                Map.of(Stokes.I, pixels)));
    double[] dust = new double[layout.size()];
    Random random = new Random(1);
    Arrays.setAll(dust, i -> layout.segmentOf(i).channel() == 1 ? random.nextDouble() : 0);
    Templates templates =
        Templates.none().withMonopole(layout).withDipole(layout).with("dust", dust);
    assertThat(templates.count(), is(13));
    assertThat(templates.bytes(), is(8L * pixels.size()));
    assertOrthonormal(templates, 1e-13);
  }

  @Test
  void aDipoleOnOneRingIsRefused() {
    Healpix grid = new Healpix(8);
    DataLayout ring = DataLayout.temperature(PixelSet.where(grid, p -> grid.ringOf(p) == 5));
    Templates monopole = Templates.none().withMonopole(ring);
    assertThat(
        assertThrows(BadInputException.class, () -> monopole.withDipole(ring)).getMessage(),
        containsString("dipole is zero or a combination"));
  }

  private static void assertOrthonormal(Templates templates, double tolerance) {
    double[] row = new double[templates.count()];
    for (int s = 0; s < templates.count(); s++) {
      double[] column = templates.column(s);
      for (int t = 0; t <= s; t++) {
        assertThat(Vectors.dot(column, templates.column(t)), closeTo(s == t ? 1 : 0, tolerance));
      }
      for (int value = 0; value < column.length; value += 13) {
        templates.row(value, row);
        assertThat(row[s], is(column[value]));
      }
    }
  }
}
