package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Damage.assertSurvives;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DamagedFilesTest {
  private static final double[] VALUES =
      IntStream.range(0, 12).mapToDouble(l -> 1 - l / 64.0).toArray();

  private static HealpixMap map(byte[] file) {
    return HealpixMap.read(ByteSource.of("file", file), HealpixMap.Request.of(MapRole.SKY));
  }

  @Test
  void damagedMapsAreReadOrRefused() throws Throwable {
    FitsFixture whole = FitsFixture.map(1).column("T", "K", VALUES).card("BAD_DATA", -1.0);
    byte[] binary = whole.bytes();
    byte[] listed = whole.column("PIXEL", "", IntStream.range(0, 12).toArray()).bytes();
    byte[] image = FitsFixture.file(FitsFixture.map(1).image(new double[][] {VALUES}));
    for (byte[] good : List.of(binary, listed, image, whole.ascii().bytes())) {
      assertSurvives(good, file -> map(file).value(11));
      assertSurvives(good, file -> FileKind.of(ByteSource.of("file", file), null));
    }
  }

  @Test
  void damageToCompressedDataNeverChangesAValue() throws Throwable {
    double[] values = new Random(1).doubles(12 * 32 * 32).toArray();
    assertSurvives(
        FitsFixture.gzip(
            FitsFixture.map(32).column("T", "K", values).column("Q", "K", values).bytes()),
        file -> {
          HealpixMap map = map(file);
          IntStream.range(0, values.length).forEach(i -> assertEquals(values[i], map.value(i)));
        });
  }

  @Test
  void damagedSpectraAndBeamsAreReadOrRefused() throws Throwable {
    String text =
        IntStream.range(0, 12)
            .mapToObj(l -> l + " " + VALUES[l] + "\n")
            .collect(Collectors.joining("", "# 1:l 2:TT\n", ""));
    FitsFixture table =
        new FitsFixture()
            .column("TT", "uK^2", VALUES)
            .column("ELL", "", IntStream.range(0, 12).toArray());
    List<byte[]> files =
        List.of(
            text.getBytes(UTF_8),
            text.replace(' ', ';').replace('.', ',').replace("#;1:l;2:", "l;").getBytes(UTF_16),
            table.bytes(),
            table.ascii().bytes());
    for (byte[] good : files) {
      assertSurvives(
          good,
          file ->
              SpectrumFile.read(ByteSource.of("file", file), SpectrumFile.Request.AS_IS).upTo(11));
      assertSurvives(
          good,
          file -> WindowFile.read(ByteSource.of("file", file), WindowFile.Request.AS_IS).upTo(11));
      assertSurvives(good, file -> FileKind.of(ByteSource.of("file", file), null));
    }
  }
}
