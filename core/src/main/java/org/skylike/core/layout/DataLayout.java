package org.skylike.core.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.skylike.core.BadInputException;
import org.skylike.core.sphere.Coverage;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/**
 * Which channel, Stokes parameter and pixel each value is. Every vector "over the values" holds
 * channel after channel, and within each all I, then all Q, then all U. Each such segment has its
 * own pixels.
 *
 * <p>The fields T, E and B take the numbers of the segments I, Q and U. Immutable.
 */
public final class DataLayout {
  /** So that a batch of two lanes still fits an array. */
  public static final int MOST_VALUES = Integer.MAX_VALUE / 2 - 8;

  private final List<Segment> segments;

  /**
   * Lays out some channels.
   *
   * @param channels the pixels of I, of Q and U, or of all three, on one grid
   * @throws BadInputException if there are more than {@link #MOST_VALUES}
   */
  public DataLayout(List<Map<Stokes, PixelSet>> channels) {
    List<Segment> all = new ArrayList<>();
    long size = 0;
    for (int channel = 0; channel < channels.size(); channel++) {
      Map<Stokes, PixelSet> own = new TreeMap<>(channels.get(channel));
      if (own.isEmpty() || own.containsKey(Stokes.Q) != own.containsKey(Stokes.U)) {
        throw new IllegalArgumentException("A channel holds I, QU or IQU, not " + own.keySet());
      }
      for (Map.Entry<Stokes, PixelSet> entry : own.entrySet()) {
        all.add(new Segment(channel, entry.getKey(), entry.getValue(), (int) size));
        size += entry.getValue().size();
      }
    }
    if (size > MOST_VALUES) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "This run has %,d values, and the limit is %,d. Lower the Nside with `skylike"
                  + " degrade`, or fit fewer maps at once.",
              size,
              MOST_VALUES));
    }
    segments = List.copyOf(all);
  }

  /** One temperature map. */
  public static DataLayout temperature(PixelSet pixels) {
    return new DataLayout(List.of(Map.of(Stokes.I, pixels)));
  }

  public List<Segment> segments() {
    return segments;
  }

  public Segment segment(int index) {
    return segments.get(index);
  }

  /** The number of fields, which is that of the segments. */
  public int fields() {
    return segments.size();
  }

  public int channels() {
    return segments.get(segments.size() - 1).channel() + 1;
  }

  /** The number of values. */
  public int size() {
    return segments.get(segments.size() - 1).end();
  }

  public Healpix grid() {
    return segments.get(0).pixels().grid();
  }

  public boolean isPolarized() {
    return segments.stream().anyMatch(segment -> segment.stokes().isPolarized());
  }

  /** The pixels that hold any value. */
  public PixelSet pixels() {
    return Sites.union(segments);
  }

  /** That of each segment, by {@link #spins}. */
  public List<List<Coverage>> coverage() {
    return spins().stream()
        .map(spin -> Arrays.stream(spin).mapToObj(s -> segment(s).pixels().coverage()).toList())
        .toList();
  }

  /** The segment that holds a value. */
  public Segment segmentOf(int value) {
    return segments.stream().filter(segment -> value < segment.end()).findFirst().orElseThrow();
  }

  /** The numbers of the segments that are transformed together: a channel's I, or its Q and U. */
  public List<int[]> spins() {
    return IntStream.range(0, segments.size())
        .filter(s -> segment(s).stokes() != Stokes.U)
        .mapToObj(s -> segment(s).stokes() == Stokes.I ? new int[] {s} : new int[] {s, s + 1})
        .toList();
  }
}
