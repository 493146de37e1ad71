package org.skylike.core.io;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.sphere.Healpix;

/**
 * A square matrix over whole skies, as a FITS image or a .npy file. Its header is read first, and
 * its rows are then passed on one by one, so the caller holds only those that it needs.
 *
 * @param hdu null for a NumPy array
 * @param unit BUNIT, and like the next two as the header spells it; may be empty
 * @param convention POLCCONV
 */
public record MatrixFile(
    ByteSource source,
    @Nullable String hdu,
    int size,
    String unit,
    String headerOrdering,
    String convention,
    boolean antenna,
    Optional<Frame> frame,
    List<String> warnings) {
  /**
   * Reads the header; {@code hdu} is an EXTNAME or a number, or null for the first square image.
   */
  public static MatrixFile open(ByteSource source, @Nullable String hdu) {
    HduChoice choice =
        HduChoice.of(
            source, hdu, "matrices", part -> part.isTable() ? -1 : isSquare(shape(part)) ? 1 : 0);
    return Content.read(
        source,
        content -> {
          if (content.isNumpy()) {
            int size = side(source, NumpyArray.readHeader(content).shape());
            return new MatrixFile(
                source, null, size, "", "", "", false, Optional.empty(), List.of());
          }
          FitsHdu image =
              content.isFits()
                  ? new FitsStream(content).find(choice.hdu(), part -> !part.isTable())
                  : null;
          if (image == null || image.isTable()) {
            throw source.refusal(
                "a noise matrix must be a FITS image or a .npy file. For a table with columns such as QQ, QU and UU, use `covariance_map`.");
          }
          return new MatrixFile(
              source,
              String.valueOf(image.index()),
              side(source, shape(image)),
              image.inherited("BUNIT"),
              image.inherited("ORDERING"),
              image.polarizationConvention(),
              image.saysAntenna(),
              Frame.parse(image.inherited("COORDSYS")),
              choice.warnings());
        });
  }

  /** Whether the file is a NumPy array, or a FITS file whose first data are a square image. */
  static boolean isMatrix(Content content) throws IOException {
    if (content.isNumpy()) {
      return isSquare(NumpyArray.readHeader(content).shape());
    }
    FitsHdu first = content.isFits() ? new FitsStream(content).find(null, part -> true) : null;
    return first != null
        && !first.isTable()
        && first.text("CTYPE2").isEmpty()
        && isSquare(shape(first))
        && shape(first).get(0) % 12 == 0;
  }

  /** The ordering of the pixels within each Stokes parameter. */
  public Ordering ordering(@Nullable Ordering given, Healpix grid) {
    return Ordering.resolve(source, given, headerOrdering, grid);
  }

  /** Passes on each row with its number. The array is used again for the next. */
  public void forEachRow(ObjIntConsumer<double[]> rows) {
    double[] row = new double[size];
    int[] place = {0, 0};
    DoubleConsumer values =
        value -> {
          row[place[1]++] = value;
          if (place[1] == size) {
            rows.accept(row, place[0]++);
            place[1] = 0;
          }
        };
    Content.read(
        source,
        content -> {
          if (hdu == null) {
            NumpyArray.readHeader(content).readValues(content, values);
          } else {
            FitsStream fits = new FitsStream(content);
            FitsHdu image = Objects.requireNonNull(fits.find(hdu, part -> true));
            fits.read(
                image,
                List.of(new FitsStream.Sink(image.imageValues(0, (long) size * size), values)));
            fits.verify();
          }
          return size;
        });
  }

  private static List<Long> shape(FitsHdu image) {
    return IntStream.rangeClosed(1, (int) image.number("NAXIS", 0))
        .mapToObj(axis -> (long) image.number("NAXIS" + axis, 0))
        .toList();
  }

  private static boolean isSquare(List<Long> shape) {
    return shape.size() == 2 && shape.get(0) > 0 && shape.get(0).equals(shape.get(1));
  }

  private static int side(ByteSource source, List<Long> shape) {
    if (!isSquare(shape)) {
      throw source.refusal(
          "its shape is %s, and a noise matrix must be square, with a row for each Stokes parameter of each pixel."
              .formatted(shape));
    }
    if (shape.get(0) > Limits.MATRIX_ROWS) {
      throw source.refusal(
          "it has %s rows, and the limit is %s.".formatted(shape.get(0), Limits.MATRIX_ROWS));
    }
    return shape.get(0).intValue();
  }
}
