package org.skylike.core.layout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.sphere.Directions;
import org.skylike.core.sphere.PixelSet;

/**
 * Some segments, pixel by pixel. A site is a pixel at which any of them has a value, and the
 * segments are its components. Blocks of the covariance are laid out by site and then by component.
 * Immutable.
 */
public final class Sites {
  /** Stands for a value that a site lacks, because that segment's mask drops it. */
  public static final int ABSENT = -1;

  private final DataLayout layout;
  private final int[] fields;
  private final PixelSet pixels;
  private final Directions directions;
  private final int[] firsts;

  /** For a component that lacks some sites, the value at each site. */
  private final int[][] values;

  /** The sites of some segments, given by their numbers in rising order. */
  public Sites(DataLayout layout, int... segments) {
    this.layout = layout;
    fields = segments.clone();
    List<Segment> own = Arrays.stream(segments).mapToObj(layout::segment).toList();
    pixels = union(own);
    directions = new Directions(pixels.grid());
    firsts = own.stream().mapToInt(Segment::first).toArray();
    values = own.stream().map(this::valuesOf).toArray(int[][]::new);
  }

  /** The sites of all the segments. */
  public static Sites of(DataLayout layout) {
    return new Sites(layout, IntStream.range(0, layout.fields()).toArray());
  }

  /** The pixels that any of some segments has. */
  public static PixelSet union(List<Segment> segments) {
    PixelSet first = segments.get(0).pixels();
    if (segments.stream().allMatch(s -> Arrays.equals(s.pixels().indices(), first.indices()))) {
      return first;
    }
    BitSet any = new BitSet();
    segments.forEach(segment -> Arrays.stream(segment.pixels().indices()).forEach(any::set));
    return new PixelSet(first.grid(), any.stream().toArray());
  }

  public PixelSet pixels() {
    return pixels;
  }

  public int size() {
    return pixels.size();
  }

  public int components() {
    return fields.length;
  }

  /** The number of a component's segment, and so of its field. */
  public int field(int component) {
    return fields[component];
  }

  public Stokes stokes(int component) {
    return layout.segment(fields[component]).stokes();
  }

  /** Writes the unit vector to a site into three places, starting at {@code at}. */
  public void direction(int site, double[] xyz, int at) {
    directions.write(pixels.indices()[site], xyz, at);
  }

  /** The place among all values of a site's component, or {@link #ABSENT}. */
  public int value(int site, int component) {
    return values[component].length == 0 ? firsts[component] + site : values[component][site];
  }

  /** The values that some sites have, site after site. */
  public int[] values(int[] sites) {
    return Arrays.stream(sites)
        .flatMap(site -> IntStream.range(0, components()).map(c -> value(site, c)))
        .filter(value -> value != ABSENT)
        .toArray();
  }

  private int[] valuesOf(Segment segment) {
    if (segment.size() == pixels.size()) {
      return new int[0];
    }
    int[] own = segment.pixels().indices();
    int[] bySite = new int[pixels.size()];
    for (int site = 0, next = 0; site < bySite.length; site++) {
      boolean present = next < own.length && own[next] == pixels.indices()[site];
      bySite[site] = present ? segment.first() + next++ : ABSENT;
    }
    return bySite;
  }
}
