package org.skylike.core.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.skylike.core.io.FitsStream.Sink;
import org.skylike.core.io.Keeping.Store;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;

/** Brings the values in a map's table to their RING pixels, and leaves out those marked as bad. */
final class MapValues {
  /** Wide enough for a sentinel that has been through single precision. */
  private static final double SENTINEL_TOLERANCE = 1e-6;

  private final ByteSource source;
  private final FitsStream fits;
  private final FitsHdu hdu;
  private final Healpix grid;
  private final Ordering ordering;
  private final Keeping keeping;

  MapValues(
      ByteSource source,
      FitsStream fits,
      FitsHdu hdu,
      Healpix grid,
      Ordering ordering,
      Keeping keeping) {
    this.source = source;
    this.fits = fits;
    this.hdu = hdu;
    this.grid = grid;
    this.ordering = ordering;
    this.keeping = keeping;
  }

  /** Of a table that holds a run of pixels. */
  List<Store> readImplicit(List<FitsColumn> read) throws IOException {
    long count = read.get(0).repeat() * hdu.rows();
    Footprint within = keeping.within(grid);
    Memory.require(source, kept(read, Math.min(count, within.size())));
    int first = count == grid.pixelCount() ? 0 : (int) hdu.number("FIRSTPIX", 0);
    double bad = badValue();
    List<Store> stores = read.stream().map(column -> keeping.store(column, within)).toList();
    fits.read(
        hdu,
        IntStream.range(0, read.size())
            .mapToObj(c -> new Sink(read.get(c), inTurn(stores.get(c), first, bad)))
            .toList());
    return stores;
  }

  /** Of a table that lists its pixels in a column. */
  List<Store> readExplicit(FitsColumn index, List<FitsColumn> read) throws IOException {
    if (!index.isNumeric() || index.repeat() != read.get(0).repeat()) {
      throw source.refusal(
          "column " + index.name() + " does not give one pixel number for each value.");
    }
    int count = (int) (index.repeat() * hdu.rows());
    Footprint within = keeping.within(grid);
    long rowBytes = Double.BYTES + read.stream().mapToLong(FitsColumn::heldBytes).sum();
    Memory.require(source, count * rowBytes + kept(read, Math.min(count, within.size())));
    PagedValues numbers = new PagedValues(count, false);
    List<PagedValues> listed =
        read.stream().map(column -> new PagedValues(count, column.fitsFloat())).toList();
    List<Sink> sinks = new ArrayList<>(List.of(new Sink(index, appender(numbers))));
    for (int c = 0; c < read.size(); c++) {
      sinks.add(new Sink(read.get(c), appender(listed.get(c))));
    }
    fits.read(hdu, sinks);
    Footprint pixels = pixelsOf(numbers, count).where(within::contains);
    double bad = badValue();
    List<Store> stores = read.stream().map(column -> keeping.store(column, pixels)).toList();
    for (int i = 0; i < count; i++) {
      for (int c = 0; c < stores.size(); c++) {
        put(stores.get(c), (int) numbers.get(i), listed.get(c).get(i), bad);
      }
    }
    return stores;
  }

  private Footprint pixelsOf(PagedValues numbers, int count) {
    Footprint.Builder seen = new Footprint.Builder(grid);
    for (int i = 0; i < count; i++) {
      double pixel = numbers.get(i);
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
      if (!seen.add(ringPixel((int) pixel))) {
        throw source.refusal("pixel " + (int) pixel + " is listed twice. Remove the duplicate.");
      }
    }
    return seen.build();
  }

  private long kept(List<FitsColumn> read, long values) {
    return read.stream().mapToLong(column -> keeping.bytes(column, values)).sum();
  }

  private DoubleConsumer inTurn(Store store, int first, double bad) {
    int[] next = {first};
    return value -> put(store, next[0]++, value, bad);
  }

  private void put(Store store, int number, double value, double bad) {
    if (Double.isFinite(value) && !isNear(value, HealpixMap.UNSEEN) && !isNear(value, bad)) {
      store.put(ringPixel(number), value);
    }
  }

  private int ringPixel(int number) {
    return ordering == Ordering.RING ? number : grid.nestedToRing(number);
  }

  private double badValue() {
    return hdu.inherited("BAD_DATA").equalsIgnoreCase("nan")
        ? Double.NaN
        : hdu.inheritedNumber("BAD_DATA", Double.NaN);
  }

  private static DoubleConsumer appender(PagedValues values) {
    int[] next = {0};
    return value -> values.set(next[0]++, value);
  }

  private static boolean isNear(double value, double sentinel) {
    return Math.abs(value - sentinel) <= SENTINEL_TOLERANCE * Math.abs(sentinel);
  }
}
