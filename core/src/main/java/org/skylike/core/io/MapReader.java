package org.skylike.core.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.skylike.core.io.FitsStream.Sink;
import org.skylike.core.sphere.Healpix;

/** Reads a HEALPix map from the HDU that holds it. */
final class MapReader {
  /** Wide enough for a sentinel that has been through single precision. */
  private static final double SENTINEL_TOLERANCE = 1e-6;

  /** An image with more lines than this is a picture, not a stack of maps. */
  private static final int STACKED_MAPS = 10;

  private final ByteSource source;
  private final FitsStream fits;
  private final FitsHdu hdu;
  private final List<FitsColumn> columns;
  private final MapColumns names;

  private MapReader(ByteSource source, FitsStream fits, FitsHdu hdu) {
    this.source = source;
    this.fits = fits;
    this.hdu = hdu;
    columns = hdu.columns();
    names = new MapColumns(source, hdu);
  }

  static Map<Component, HealpixMap> read(
      ByteSource source, HealpixMap.Request request, List<HealpixMap.Wanted> wanted) {
    HduChoice choice =
        HduChoice.of(
            source,
            request.hdu(),
            "maps",
            hdu -> holdsMap(hdu) ? new MapColumns(source, hdu).rank(request, wanted) : -1);
    return Content.read(
        source,
        content -> {
          FitsStream fits = new FitsStream(content);
          FitsHdu hdu = fits.find(choice.hdu(), MapReader::holdsMap);
          if (hdu == null || !holdsMap(hdu)) {
            throw source.refusal(
                "this is not a HEALPix map: it has no table with NSIDE or with 12 Nside^2 values. A"
                    + " flat image must be reprojected to HEALPix first.");
          }
          Map<Component, HealpixMap> maps =
              new MapReader(source, fits, hdu).read(request, wanted, choice.warnings());
          fits.verify();
          return maps;
        });
  }

  static boolean holdsMap(FitsHdu hdu) {
    List<FitsColumn> columns = hdu.columns();
    boolean wholeSky =
        columns.stream().anyMatch(c -> c.isNumeric() && isWholeSky(hdu, c.repeat() * hdu.rows()));
    if (!hdu.isTable()) {
      return wholeSky && !isPicture(hdu);
    }
    boolean indexed = columns.stream().anyMatch(c -> MapColumns.isIndexName(c.name()));
    return wholeSky
        || !hdu.text("ORDERING").isEmpty()
        || hdu.text("PIXTYPE").equalsIgnoreCase("HEALPIX")
        || (indexed && !hdu.inherited("NSIDE").isEmpty());
  }

  /**
   * A count that fits only an Nside which is no power of two may be chance, unless the header
   * agrees.
   */
  private static boolean isWholeSky(FitsHdu hdu, long count) {
    long nside = nsideOf(count);
    return Long.bitCount(nside) == 1
        || (nside > 0 && hdu.inherited("NSIDE").equals(String.valueOf(nside)));
  }

  static boolean isPicture(FitsHdu hdu) {
    boolean manyLines = hdu.number("NAXIS2", 1) > STACKED_MAPS && !hdu.saysHealpix();
    return !hdu.isTable() && (manyLines || !hdu.text("CTYPE2").isEmpty());
  }

  private Map<Component, HealpixMap> read(
      HealpixMap.Request request, List<HealpixMap.Wanted> wanted, List<String> warnings)
      throws IOException {
    refuseOtherIndices();
    Map<Component, Integer> chosen = names.choose(request, wanted);
    List<Integer> distinct = chosen.values().stream().distinct().toList();
    List<FitsColumn> read = distinct.stream().map(columns::get).toList();
    if (read.stream().anyMatch(column -> column.repeat() != read.get(0).repeat())) {
      throw source.refusal("its columns differ in length. Save them at one Nside.");
    }
    long count = read.get(0).repeat() * hdu.rows();
    boolean explicit = names.index() >= 0;
    Healpix grid = grid(count, explicit);
    Optional<Ordering> stated = Ordering.parse(hdu.inherited("ORDERING"));
    Ordering ordering =
        Ordering.resolve(source, request.ordering(), hdu.inherited("ORDERING"), grid);
    Memory.require(
        source, count * read.stream().mapToInt(column -> column.fitsFloat() ? 4 : 8).sum());
    List<PagedValues> values =
        explicit ? readExplicit(grid, columns.get(names.index()), read) : readImplicit(grid, read);
    Map<Component, HealpixMap> maps = new EnumMap<>(Component.class);
    chosen.forEach(
        (component, column) -> {
          HealpixMap.Description description =
              new HealpixMap.Description(
                  hdu.index(),
                  names.label(column),
                  columns.get(column).name(),
                  names.labels(),
                  columns.get(column).unit(),
                  hdu.saysAntenna(),
                  hdu.polarizationConvention(),
                  stated,
                  Frame.parse(hdu.inherited("COORDSYS", "SKYCOORD", "COORD")),
                  explicit,
                  warnings);
          maps.put(
              component,
              new HealpixMap(grid, ordering, description, values.get(distinct.indexOf(column))));
        });
    return maps;
  }

  private void refuseOtherIndices() {
    String scheme = hdu.inherited("INDXSCHM");
    if (scheme.equalsIgnoreCase("SPARSE")
        || scheme.equalsIgnoreCase("LOCAL")
        || hdu.inherited("ORDERING").equalsIgnoreCase("NUNIQ")) {
      throw source.refusal(
          "sparse, local and multi-order HEALPix indices are not supported. Save it at one Nside, with global pixel numbers.");
    }
  }

  private Healpix grid(long count, boolean explicit) {
    double nside =
        hdu.inheritedNumber(
            "NSIDE", explicit && !isWholeSky(hdu, count) ? Double.NaN : (double) nsideOf(count));
    if (Double.isNaN(nside) || (nside == 0 && hdu.inherited("NSIDE").isEmpty())) {
      throw source.refusal(
          "the header has no NSIDE, and its "
              + count
              + " values are not a whole HEALPix sky. Add NSIDE to the header.");
    }
    if (nside > Limits.NSIDE) {
      throw source.refusal("Nside " + (long) nside + " is over the limit of " + Limits.NSIDE + ".");
    }
    if (nside < 1 || nside != (int) nside) {
      throw source.refusal(
          "NSIDE must be a whole number above zero, not " + nside + ". Correct the header.");
    }
    Healpix grid = new Healpix((int) nside);
    if (explicit
        ? count > grid.pixelCount()
        : count != grid.pixelCount() && !isStatedRange(grid, count)) {
      throw source.refusal(
          "Nside %s has %s pixels, but the table holds %s values. Correct NSIDE, or list a partial sky with a PIXEL column."
              .formatted(grid.nside(), grid.pixelCount(), count));
    }
    return grid;
  }

  /** Whether the table is the run of pixels from FIRSTPIX to LASTPIX of a partial sky. */
  private boolean isStatedRange(Healpix grid, long count) {
    double first = hdu.number("FIRSTPIX", -1);
    double last = hdu.number("LASTPIX", -1);
    return hdu.text("OBJECT").equalsIgnoreCase("PARTIAL")
        && first >= 0
        && last < grid.pixelCount()
        && last - first + 1 == (double) count;
  }

  /** The Nside of a whole sky of this many pixels, or 0. */
  private static long nsideOf(long count) {
    long nside = Math.round(Math.sqrt(count / 12.0));
    return 12 * nside * nside == count ? nside : 0;
  }

  private List<PagedValues> readImplicit(Healpix grid, List<FitsColumn> read) throws IOException {
    boolean whole = read.get(0).repeat() * hdu.rows() == grid.pixelCount();
    List<PagedValues> values = empty(read, grid.pixelCount());
    fits.read(hdu, sinks(read, values, whole ? 0 : (int) hdu.number("FIRSTPIX", 0)));
    return values;
  }

  private List<PagedValues> readExplicit(Healpix grid, FitsColumn index, List<FitsColumn> read)
      throws IOException {
    if (!index.isNumeric() || index.repeat() != read.get(0).repeat()) {
      throw source.refusal(
          "column " + index.name() + " does not give one pixel number for each value.");
    }
    int count = (int) (index.repeat() * hdu.rows());
    PagedValues pixels = new PagedValues(count, false);
    List<PagedValues> listed = empty(read, count);
    List<Sink> sinks = new ArrayList<>(sinks(read, listed, 0));
    sinks.add(new Sink(index, appender(pixels, 0, value -> value)));
    fits.read(hdu, sinks);
    List<PagedValues> values = empty(read, grid.pixelCount());
    BitSet seen = new BitSet();
    for (int i = 0; i < count; i++) {
      double pixel = pixels.get(i);
      if (!(pixel >= 0 && pixel < grid.pixelCount() && pixel == (int) pixel)) {
        throw source.refusal(
            "entry %s has pixel number %s, but Nside %s counts from 0 to %s."
                .formatted(
                    i + 1,
                    pixel == Math.rint(pixel)
                        ? String.valueOf((long) pixel)
                        : String.valueOf(pixel),
                    grid.nside(),
                    grid.pixelCount() - 1));
      }
      if (seen.get((int) pixel)) {
        throw source.refusal("pixel " + (int) pixel + " is listed twice. Remove the duplicate.");
      }
      seen.set((int) pixel);
      for (int column = 0; column < read.size(); column++) {
        values.get(column).set((int) pixel, listed.get(column).get(i));
      }
    }
    return values;
  }

  private static List<PagedValues> empty(List<FitsColumn> read, int length) {
    return read.stream().map(column -> new PagedValues(length, column.fitsFloat())).toList();
  }

  private List<Sink> sinks(List<FitsColumn> read, List<PagedValues> values, int first) {
    return IntStream.range(0, read.size())
        .mapToObj(i -> new Sink(read.get(i), appender(values.get(i), first, sentinelsToNaN())))
        .toList();
  }

  private static DoubleConsumer appender(PagedValues values, int first, DoubleUnaryOperator clean) {
    int[] next = {first};
    return value -> values.set(next[0]++, clean.applyAsDouble(value));
  }

  private DoubleUnaryOperator sentinelsToNaN() {
    double bad =
        hdu.inherited("BAD_DATA").equalsIgnoreCase("nan")
            ? Double.NaN
            : hdu.inheritedNumber("BAD_DATA", Double.NaN);
    return value ->
        Double.isInfinite(value) || isNear(value, HealpixMap.UNSEEN) || isNear(value, bad)
            ? Double.NaN
            : value;
  }

  private static boolean isNear(double value, double sentinel) {
    return Math.abs(value - sentinel) <= SENTINEL_TOLERANCE * Math.abs(sentinel);
  }
}
