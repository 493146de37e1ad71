package org.skylike.core.io;

import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skylike.core.sphere.Healpix;

/** Reads a HEALPix map from the HDU that holds it. */
final class MapReader {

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
      ByteSource source,
      HealpixMap.Request request,
      List<HealpixMap.Wanted> wanted,
      Keeping keeping) {
    HduChoice choice =
        HduChoice.of(
            source,
            request.hdu(),
            "maps",
            hdu -> holdsMap(hdu) ? new MapColumns(source, hdu).rank(request, wanted) : -1);
    return Content.read(
        source,
        content -> {
          MapReader reader = at(source, content, choice.hdu());
          Map<Component, HealpixMap> maps =
              reader.read(request, wanted, keeping, choice.warnings());
          reader.fits.verify();
          return maps;
        });
  }

  static Healpix gridOf(ByteSource source, HealpixMap.Request request) {
    return Content.read(
        source,
        content -> {
          MapReader reader = at(source, content, request.hdu());
          long repeat =
              reader.columns.stream()
                  .filter(FitsColumn::isNumeric)
                  .mapToLong(FitsColumn::repeat)
                  .max()
                  .orElse(0);
          return reader.grid(repeat * reader.hdu.rows(), reader.names.index() >= 0);
        });
  }

  private static MapReader at(ByteSource source, Content content, @Nullable String wanted)
      throws IOException {
    FitsStream fits = new FitsStream(content);
    FitsHdu hdu = fits.find(wanted, MapReader::holdsMap);
    if (hdu == null || !holdsMap(hdu)) {
      throw source.refusal(
          "this is not a HEALPix map: it has no table with NSIDE or with 12 Nside^2 values. A"
              + " flat image must be reprojected to HEALPix first.");
    }
    return new MapReader(source, fits, hdu);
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
      HealpixMap.Request request,
      List<HealpixMap.Wanted> wanted,
      Keeping keeping,
      List<String> warnings)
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
    MapValues values = new MapValues(source, fits, hdu, grid, ordering, keeping);
    List<Keeping.Store> stores =
        explicit
            ? values.readExplicit(columns.get(names.index()), read)
            : values.readImplicit(read);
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
                  columns.get(column).heldBytes(),
                  warnings);
          maps.put(component, stores.get(distinct.indexOf(column)).toMap(ordering, description));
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
}
