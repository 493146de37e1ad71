package org.skylike.core.io;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;

/** One column of a HEALPix FITS file, in the file's own unit. Immutable. */
public final class HealpixMap {
  /** The value that HEALPix stores in a pixel without data. */
  public static final double UNSEEN = -1.6375e30;

  /**
   * Which map of a file to read. What is null comes from the file.
   *
   * @param column a name, or a number from 1
   * @param hdu an EXTNAME, or a number that is 1 for the first extension
   * @param ordering overrides the header's
   */
  public record Request(
      MapRole role, @Nullable String column, @Nullable String hdu, @Nullable Ordering ordering) {
    public static Request of(MapRole role) {
      return new Request(role, null, null, null);
    }
  }

  /**
   * One of several columns to read together.
   *
   * @param column a name or a number from 1; if null, the request's, or else found by its name
   * @param optional whether a file may lack it
   */
  public record Wanted(Component component, @Nullable String column, boolean optional) {
    public static Wanted of(Component component) {
      return new Wanted(component, null, false);
    }
  }

  /**
   * What the file says about the map.
   *
   * @param column the number and name of the column that was read
   * @param name its name alone
   * @param columns the number and name of every column that holds data
   * @param unit as the header spells it; may be empty
   * @param antenna whether TEMPTYPE says that temperatures are not thermodynamic
   * @param convention POLCCONV as the header spells it; may be empty
   * @param explicit whether the file lists its pixels by number
   * @param bytes the memory that a value takes
   */
  public record Description(
      int hdu,
      String column,
      String name,
      List<String> columns,
      String unit,
      boolean antenna,
      String convention,
      Optional<Ordering> headerOrdering,
      Optional<Frame> frame,
      boolean explicit,
      int bytes,
      List<String> warnings) {}

  private final Footprint pixels;
  private final Ordering ordering;
  private final Description description;
  private final IntToDoubleFunction byPlace;

  /** {@code byPlace} gives the values by their place among the pixels. */
  HealpixMap(
      Footprint pixels, Ordering ordering, Description description, IntToDoubleFunction byPlace) {
    this.pixels = pixels;
    this.ordering = ordering;
    this.description = description;
    this.byPlace = byPlace;
  }

  /**
   * The grid of the first map in a file, or in the HDU that is asked for, from its header alone.
   */
  public static Healpix gridOf(ByteSource source, Request request) {
    return MapReader.gridOf(source, request);
  }

  /** Reads a map in the memory of its one column. */
  public static HealpixMap read(ByteSource source, Request request) {
    return Objects.requireNonNull(
        read(source, request, List.of(Wanted.of(Component.I))).get(Component.I));
  }

  /** Reads several columns of one HDU together. A column that serves twice is held once. */
  public static Map<Component, HealpixMap> read(
      ByteSource source, Request request, List<Wanted> wanted) {
    return read(source, request, wanted, Footprint::wholeSky);
  }

  /**
   * The same in the memory of some pixels alone. The others have no value.
   *
   * @param within gives them for the file's grid, once its header has been read
   */
  public static Map<Component, HealpixMap> read(
      ByteSource source,
      Request request,
      List<Wanted> wanted,
      Function<Healpix, Footprint> within) {
    return MapReader.read(source, request, wanted, new Keeping.Values(within));
  }

  /**
   * Maps that are 1 at the {@link #pixels} whose value passes a test. They take next to no memory.
   */
  public static Map<Component, HealpixMap> select(
      ByteSource source, Request request, List<Wanted> wanted, DoublePredicate test) {
    return MapReader.read(source, request, wanted, new Keeping.Passing(test));
  }

  /** Those outside which it has no value. */
  public Footprint pixels() {
    return pixels;
  }

  public Healpix grid() {
    return pixels.grid();
  }

  /** The ordering in which the file was read. */
  public Ordering ordering() {
    return ordering;
  }

  public Description description() {
    return description;
  }

  /** The value at a RING pixel, or NaN if the file omits it or marks it as bad. */
  public double value(int pixel) {
    return pixels.contains(pixel) ? byPlace.applyAsDouble(pixels.countBelow(pixel)) : Double.NaN;
  }
}
