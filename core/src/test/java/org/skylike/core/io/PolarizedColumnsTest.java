package org.skylike.core.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.io.HealpixMap.Wanted;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

class PolarizedColumnsTest {
  private static final List<Wanted> IQU =
      Stream.of(Component.I, Component.Q, Component.U).map(Wanted::of).toList();

  /** Each column holds its own number. */
  private static ByteSource file(String names) {
    FitsFixture file = FitsFixture.map(1);
    int number = 0;
    for (String name : names.split(",", -1)) {
      double[] values = new double[12];
      Arrays.fill(values, ++number);
      file.column(name, "", values);
    }
    return ByteSource.of("sky.fits", file.bytes());
  }

  private static String chosen(String names, MapRole role, List<Wanted> wanted) {
    return HealpixMap.read(file(names), HealpixMap.Request.of(role), wanted).values().stream()
        .map(map -> String.valueOf((int) map.value(0)))
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SKY      | I_STOKES,Q_STOKES,U_STOKES,HITS,II_COV,QQ_COV,QU_COV,UU_COV | 1 2 3
          SKY      | TEMPERATURE,Q_POLARISATION,U_POLARISATION,N_OBS | 1 2 3
          SKY      | Stokes U,Stokes Q,Stokes I                      | 3 2 1
          SKY      | T,Q-pol,U-pol                                   | 1 2 3
          MASK     | TEMPERATURE,Q_POLARISATION,U_POLARISATION       | 1 2 3
          MASK     | I_STOKES,Q_STOKES,U_STOKES,TMASK,PMASK          | 4 5 5
          MASK     | I_STOKES,Q_STOKES,U_STOKES,MASK                 | 4 4 4
          MASK     | TEMPERATURE,N_OBS                               | 1 1 1
          MASK     | anything                                        | 1 1 1
          HITS     | TEMPERATURE,Q_POLARISATION,U_POLARISATION,N_OBS | 4 4 4
          RMS      | RMS_I,RMS_P                                     | 1 2 2
          RMS      | I_STOKES,Q_STOKES,U_STOKES                      | 1 2 3
          VARIANCE | I_STOKES,Q_STOKES,U_STOKES,II_COV,QQ_COV,QU_COV,UU_COV | 4 5 7
          VARIANCE | II,IQ,IU,QQ,QU,UU                               | 1 4 6
          """)
  void eachStokesParameterIsFoundByName(MapRole role, String names, String expected) {
    assertEquals(expected, chosen(names, role, IQU));
  }

  @Test
  void optionalElementsOfACovarianceAreReadIfTheyAreThere() {
    List<Wanted> wanted =
        List.of(
            Wanted.of(Component.Q),
            Wanted.of(Component.U),
            new Wanted(Component.IQ, null, true),
            new Wanted(Component.QU, null, true));
    assertEquals("4 6 2 5", chosen("II,IQ,IU,QQ,QU,UU", MapRole.VARIANCE, wanted));
    assertEquals("1 3 2", chosen("QQ_COV,QU_COV,UU_COV", MapRole.VARIANCE, wanted));
  }

  @Test
  void theOrderOfColumnsIsNeverGuessed() {
    assertRefused(() -> chosen("A,B,C", MapRole.SKY, IQU), "`columns`", "I, Q, U", "3 (C)");
    assertEquals(
        "3 1 2",
        chosen(
            "A,B,C",
            MapRole.SKY,
            List.of(
                new Wanted(Component.I, "C", false),
                new Wanted(Component.Q, "1", false),
                new Wanted(Component.U, "b", false))));
    assertRefused(() -> chosen("TEMPERATURE", MapRole.SKY, IQU), "holds Q");
    assertRefused(() -> chosen("II_COV", MapRole.VARIANCE, IQU.subList(1, 3)), "QQ, UU");
  }

  @ParameterizedTest
  @CsvSource({"RING, 2", "NESTED, 2", "RING, 11", "NESTED, 11"})
  void writtenColumnsKeepTheirOwnPixels(Ordering ordering, int step) throws IOException {
    Healpix grid = new Healpix(4);
    List<PixelSet> pixels =
        List.of(PixelSet.where(grid, p -> p % step == 0), PixelSet.where(grid, p -> p % step == 1));
    double[] values =
        pixels.stream()
            .flatMapToInt(set -> Arrays.stream(set.indices()))
            .asDoubleStream()
            .toArray();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new MapWriter(
            "test",
            "SKY",
            List.of("Q", "U"),
            "uK",
            ordering,
            Optional.empty(),
            Optional.of(PolarizationConvention.IAU),
            List.of())
        .write(out, pixels, values);
    HealpixMap.read(
            ByteSource.of("sky.fits", out.toByteArray()),
            HealpixMap.Request.of(MapRole.SKY),
            IQU.subList(1, 3))
        .forEach(
            (component, map) -> {
              assertEquals("IAU", map.description().convention());
              for (int p = 0; p < grid.pixelCount(); p++) {
                assertEquals(
                    p % step == (component == Component.Q ? 0 : 1) ? p : Double.NaN, map.value(p));
              }
            });
  }
}
