package org.skylike.core.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import nom.tam.fits.Header;
import nom.tam.fits.HeaderCard;
import nom.tam.util.FitsOutputStream;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/**
 * Writes maps as a HEALPix FITS table in double precision. A small patch is listed pixel by pixel;
 * otherwise the whole sky is written, with UNSEEN where there is no value.
 *
 * @param creator the program, for the CREATOR card
 * @param unit of every column; may be empty
 * @param convention for POLCCONV; the values are written as they are given
 * @param history lines that say how the map was made
 */
public record MapWriter(
    String creator,
    String extension,
    List<String> columns,
    String unit,
    Ordering ordering,
    Optional<Frame> frame,
    Optional<PolarizationConvention> convention,
    List<String> history) {
  private static final int BLOCK = 2880;

  /** Patches under one part in this many of the sky are listed. */
  private static final int PATCH = 4;

  /** A writer of one column. */
  public MapWriter(
      String creator,
      String extension,
      String column,
      String unit,
      Ordering ordering,
      Optional<Frame> frame,
      List<String> history) {
    this(creator, extension, List.of(column), unit, ordering, frame, Optional.empty(), history);
  }

  /** The CREATOR of a FITS file's primary header; empty if it has none. */
  public static String creatorOf(ByteSource source) {
    return Content.read(
        source,
        content -> {
          FitsHdu primary = content.isFits() ? new FitsStream(content).next() : null;
          return primary == null ? "" : primary.text("CREATOR");
        });
  }

  /** Writes the only column: one value for each of the pixels. */
  public void write(OutputStream out, PixelSet pixels, double[] values) throws IOException {
    write(out, List.of(pixels), values);
  }

  /**
   * Writes the file, and leaves the stream open.
   *
   * @param pixels those of each column
   * @param values of the first column's pixels, then of the second's, and so on
   */
  public void write(OutputStream out, List<PixelSet> pixels, double[] values) throws IOException {
    if (pixels.size() != columns.size()
        || pixels.stream().mapToLong(PixelSet::size).sum() != values.length) {
      throw new IllegalArgumentException("The pixels and values do not match " + columns);
    }
    Healpix grid = pixels.get(0).grid();
    BitSet present = new BitSet();
    pixels.forEach(set -> Arrays.stream(set.indices()).forEach(present::set));
    boolean listed = present.cardinality() < grid.pixelCount() / PATCH;
    int rows = listed ? present.cardinality() : grid.pixelCount();
    int rowBytes = columns.size() * Double.BYTES + (listed ? Integer.BYTES : 0);
    FitsOutputStream headers = new FitsOutputStream(out);
    primaryHeader().write(headers);
    tableHeader(grid, listed, rows, rowBytes).write(headers);
    headers.flush();
    ByteBuffer data = ByteBuffer.allocate(Math.max(1 << 16, rowBytes));
    int[] next = new int[pixels.size()];
    boolean nested = ordering == Ordering.NESTED;
    int pixel = -1;
    for (int row = 0; row < rows; row++) {
      if (data.remaining() < rowBytes) {
        out.write(data.array(), 0, data.position());
        data.clear();
      }
      if (listed) {
        pixel = present.nextSetBit(pixel + 1);
        data.putInt(nested ? grid.ringToNested(pixel) : pixel);
      } else {
        pixel = nested ? grid.nestedToRing(row) : row;
      }
      int first = 0;
      for (int column = 0; column < next.length; column++) {
        PixelSet set = pixels.get(column);
        int at = placeOf(pixel, set, next[column]);
        next[column] = at < 0 ? -at - 1 : at + 1;
        data.putDouble(at < 0 ? HealpixMap.UNSEEN : values[first + at]);
        first += set.size();
      }
    }
    out.write(data.array(), 0, data.position());
    out.write(new byte[Math.floorMod(-(long) rows * rowBytes, BLOCK)]);
    out.flush();
  }

  /** As a binary search gives it, which a right guess saves. */
  private static int placeOf(int pixel, PixelSet set, int guess) {
    int[] indices = set.indices();
    if (indices.length == set.grid().pixelCount()) {
      return pixel;
    }
    int atGuess = guess < indices.length ? indices[guess] : Integer.MAX_VALUE;
    if (atGuess >= pixel && (guess == 0 || indices[guess - 1] < pixel)) {
      return atGuess == pixel ? guess : -guess - 1;
    }
    return Arrays.binarySearch(indices, pixel);
  }

  private Header primaryHeader() {
    Header header = new Header();
    header.addValue("SIMPLE", true, null);
    header.addValue("BITPIX", 8, null);
    header.addValue("NAXIS", 0, null);
    header.addValue("EXTEND", true, null);
    header.addValue("CREATOR", creator, null);
    return header;
  }

  private Header tableHeader(Healpix grid, boolean listed, int rows, int rowBytes) {
    Header header = new Header();
    int field = listed ? 1 : 0;
    header.addValue("XTENSION", "BINTABLE", null);
    header.addValue("BITPIX", 8, null);
    header.addValue("NAXIS", 2, null);
    header.addValue("NAXIS1", rowBytes, null);
    header.addValue("NAXIS2", rows, null);
    header.addValue("PCOUNT", 0, null);
    header.addValue("GCOUNT", 1, null);
    header.addValue("TFIELDS", field + columns.size(), null);
    if (listed) {
      header.addValue("TTYPE1", "PIXEL", null);
      header.addValue("TFORM1", "J", null);
    }
    for (String column : columns) {
      field++;
      header.addValue("TTYPE" + field, HeaderCard.sanitize(column), null);
      header.addValue("TFORM" + field, "D", null);
      if (!unit.isEmpty()) {
        header.addValue("TUNIT" + field, unit, null);
      }
    }
    header.addValue("EXTNAME", HeaderCard.sanitize(extension), null);
    header.addValue("PIXTYPE", "HEALPIX", null);
    header.addValue("ORDERING", ordering.name(), null);
    header.addValue("NSIDE", grid.nside(), null);
    frame.ifPresent(known -> header.addValue("COORDSYS", known.code(), null));
    convention.ifPresent(known -> header.addValue("POLCCONV", known.name(), null));
    header.addValue("INDXSCHM", listed ? "EXPLICIT" : "IMPLICIT", null);
    header.addValue("OBJECT", listed ? "PARTIAL" : "FULLSKY", null);
    if (!listed) {
      header.addValue("FIRSTPIX", 0, null);
      header.addValue("LASTPIX", rows - 1, null);
    }
    header.addValue("BAD_DATA", HealpixMap.UNSEEN, null);
    history.forEach(line -> header.insertHistory(HeaderCard.sanitize(line)));
    return header;
  }
}
