package org.skylike.core.sphere;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.skylike.core.lanes.Parallel;

/**
 * Some pixels of a grid, by their RING numbers, at about one bit for each pixel of the sky. Long
 * stretches that are all in or all out take no room. Immutable.
 */
public final class Footprint {
  private static final int PAGE_BITS = 12;
  private static final int PAGE = 1 << PAGE_BITS;
  private static final int WORDS = PAGE / Long.SIZE;
  private static final int PAGES_PER_CHUNK = 16;
  private static final Page EMPTY = Page.of(new long[WORDS]);
  private static final Page FULL = Page.of(ones(PAGE));

  /** Its bits, and how many are set before each word and in all. */
  private record Page(long[] words, short[] before) {
    static Page of(long[] words) {
      short[] before = new short[WORDS + 1];
      for (int word = 0; word < WORDS; word++) {
        before[word + 1] = (short) (before[word] + Long.bitCount(words[word]));
      }
      return new Page(words, before);
    }

    int size() {
      return before[WORDS];
    }

    /** The words of those that pass a test, given the number of the page's first pixel. */
    long[] where(int first, IntPredicate kept) {
      long[] passed = size() == 0 ? words : new long[WORDS];
      for (int word = 0; word < WORDS; word++) {
        for (long bits = words[word]; bits != 0; bits &= bits - 1) {
          if (kept.test(first + word * Long.SIZE + Long.numberOfTrailingZeros(bits))) {
            passed[word] |= Long.lowestOneBit(bits);
          }
        }
      }
      return passed;
    }
  }

  /** Gathers pixels in any order. */
  public static final class Builder {
    private final Healpix grid;
    private final long[][] pages;

    public Builder(Healpix grid) {
      this.grid = grid;
      pages = new long[(grid.pixelCount() >> PAGE_BITS) + 1][];
    }

    /** Gives false if the pixel was there already. */
    public boolean add(int pixel) {
      if (pages[pixel >> PAGE_BITS] == null) {
        pages[pixel >> PAGE_BITS] = new long[WORDS];
      }
      long[] words = pages[pixel >> PAGE_BITS];
      long before = words[wordOf(pixel)];
      words[wordOf(pixel)] = before | (1L << pixel);
      return words[wordOf(pixel)] != before;
    }

    /** The builder must not be used afterwards. */
    public Footprint build() {
      return new Footprint(
          grid,
          Arrays.stream(pages)
              .map(words -> words == null ? EMPTY : shared(words))
              .toArray(Page[]::new));
    }
  }

  private final Healpix grid;
  private final Page[] pages;
  private final int[] beforePage;

  private Footprint(Healpix grid, Page[] pages) {
    this.grid = grid;
    this.pages = pages;
    beforePage = new int[pages.length + 1];
    for (int page = 0; page < pages.length; page++) {
      beforePage[page + 1] = beforePage[page] + pages[page].size();
    }
  }

  public static Footprint wholeSky(Healpix grid) {
    Page[] pages = new Page[(grid.pixelCount() >> PAGE_BITS) + 1];
    Arrays.fill(pages, FULL);
    pages[pages.length - 1] = Page.of(ones(grid.pixelCount() % PAGE));
    return new Footprint(grid, pages);
  }

  /** Those of these pixels that pass a test, which several threads may run at once. */
  public Footprint where(IntPredicate kept) {
    Page[] passed = new Page[pages.length];
    Parallel.forEach(
        Parallel.chunks(pages.length, PAGES_PER_CHUNK),
        chunk -> {
          int end = Math.min(pages.length, (chunk + 1) * PAGES_PER_CHUNK);
          for (int page = chunk * PAGES_PER_CHUNK; page < end; page++) {
            passed[page] = shared(pages[page].where(page * PAGE, kept));
          }
        });
    return new Footprint(grid, passed);
  }

  public Healpix grid() {
    return grid;
  }

  public int size() {
    return beforePage[pages.length];
  }

  public boolean contains(int pixel) {
    return ((pages[pixel >> PAGE_BITS].words()[wordOf(pixel)] >>> pixel) & 1) != 0;
  }

  /** How many have a lower number, which for one of them is its place among them. */
  public int countBelow(int pixel) {
    Page page = pages[pixel >> PAGE_BITS];
    return beforePage[pixel >> PAGE_BITS]
        + page.before()[wordOf(pixel)]
        + Long.bitCount(page.words()[wordOf(pixel)] & ((1L << pixel) - 1));
  }

  /** About how many pixels of the sky lie near one of these in RING order. */
  public long span() {
    return PAGE * Arrays.stream(pages).filter(page -> page.size() > 0).count();
  }

  public Coverage coverage() {
    int hash = 0;
    for (Page page : pages) {
      hash = 31 * hash + Arrays.hashCode(page.words());
    }
    return Coverage.of(grid, this::countBelow, hash);
  }

  public PixelSet toPixelSet() {
    int[] indices = new int[size()];
    for (int page = 0, next = 0; page < pages.length; page++) {
      for (int word = 0; word < WORDS; word++) {
        for (long bits = pages[page].words()[word]; bits != 0; bits &= bits - 1) {
          indices[next++] = page * PAGE + word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        }
      }
    }
    return new PixelSet(grid, indices);
  }

  private static Page shared(long[] words) {
    if (Arrays.equals(words, EMPTY.words())) {
      return EMPTY;
    }
    return Arrays.equals(words, FULL.words()) ? FULL : Page.of(words);
  }

  private static int wordOf(int pixel) {
    return (pixel >> 6) & (WORDS - 1);
  }

  /** The words of a page whose first bits are set. */
  private static long[] ones(int count) {
    long[] words = new long[WORDS];
    for (int bit = 0; bit < count; bit++) {
      words[wordOf(bit)] |= 1L << bit;
    }
    return words;
  }
}
