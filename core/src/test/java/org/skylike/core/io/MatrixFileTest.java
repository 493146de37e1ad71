package org.skylike.core.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MatrixFileTest {
  private static final double[][] MATRIX =
      IntStream.range(0, 12)
          .mapToObj(i -> IntStream.range(0, 12).mapToDouble(j -> 12 * i + j).toArray())
          .toArray(double[][]::new);

  private static double[][] read(byte[] bytes) {
    MatrixFile file = MatrixFile.open(ByteSource.of("n", bytes), null);
    double[][] rows = new double[file.size()][];
    file.forEachRow((row, number) -> rows[number] = row.clone());
    return rows;
  }

  @Test
  void imagesAndNumpyArraysAreRead() {
    for (byte[] file :
        List.of(
            FitsFixture.file(new FitsFixture().image(MATRIX)),
            NumpyFixture.of(MATRIX, "<f8"),
            NumpyFixture.of(MATRIX, ">f8"),
            FitsFixture.gzip(NumpyFixture.of(MATRIX, "<f4")))) {
      assertArrayEquals(MATRIX, read(file));
      assertEquals(FileKind.MATRIX, FileKind.of(ByteSource.of("n", file), null));
    }
  }

  @Test
  void whatIsNoSquareOfRealNumbersIsRefused() {
    assertRefused(() -> read(NumpyFixture.of(new double[3][12], "<f8")), "[3, 12]", "square");
    assertRefused(() -> read(NumpyFixture.of(MATRIX, "<c8")), "real numbers", "float64");
    assertRefused(() -> read(Arrays.copyOf(NumpyFixture.of(MATRIX, "<f8"), 500)), "truncated");
    assertRefused(
        () -> read(FitsFixture.map(1).column("QQ", "", MATRIX[0]).bytes()), "covariance_map");
  }

  @Test
  void damagedMatricesAreReadOrRefused() throws Throwable {
    Damage.assertSurvives(NumpyFixture.of(MATRIX, "<f4"), MatrixFileTest::read);
    Damage.assertSurvives(FitsFixture.file(new FitsFixture().image(MATRIX)), MatrixFileTest::read);
  }
}
