package org.skylike.core.io;

import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;

/** What is kept of a map's columns as they are read. */
interface Keeping {
  /** Takes the values of one column, by RING pixel and in any order. */
  interface Store {
    void put(int pixel, double value);

    HealpixMap toMap(Ordering ordering, HealpixMap.Description description);
  }

  /** The pixels whose values matter. */
  Footprint within(Healpix grid);

  /** The most heap that so many values of a column take. */
  long bytes(FitsColumn column, long values);

  /** One for the values at some of the pixels {@link #within}. */
  Store store(FitsColumn column, Footprint pixels);

  /** The values at some pixels. */
  record Values(Function<Healpix, Footprint> wanted) implements Keeping {
    @Override
    public Footprint within(Healpix grid) {
      return wanted.apply(grid);
    }

    @Override
    public long bytes(FitsColumn column, long values) {
      return values * column.heldBytes();
    }

    @Override
    public Store store(FitsColumn column, Footprint pixels) {
      PagedValues values = new PagedValues(pixels.size(), column.fitsFloat());
      return new Store() {
        @Override
        public void put(int pixel, double value) {
          if (pixels.contains(pixel)) {
            values.set(pixels.countBelow(pixel), value);
          }
        }

        @Override
        public HealpixMap toMap(Ordering ordering, HealpixMap.Description description) {
          return new HealpixMap(pixels, ordering, description, values::get);
        }
      };
    }
  }

  /** Only which of the values pass a test. */
  record Passing(DoublePredicate test) implements Keeping {
    @Override
    public Footprint within(Healpix grid) {
      return Footprint.wholeSky(grid);
    }

    @Override
    public long bytes(FitsColumn column, long values) {
      return values / 4;
    }

    @Override
    public Store store(FitsColumn column, Footprint pixels) {
      Footprint.Builder passed = new Footprint.Builder(pixels.grid());
      return new Store() {
        @Override
        public void put(int pixel, double value) {
          if (test.test(value)) {
            passed.add(pixel);
          }
        }

        @Override
        public HealpixMap toMap(Ordering ordering, HealpixMap.Description description) {
          return new HealpixMap(passed.build(), ordering, description, place -> 1);
        }
      };
    }
  }
}
