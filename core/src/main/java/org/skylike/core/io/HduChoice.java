package org.skylike.core.io;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;

/**
 * The HDU to read, of a FITS file that may hold several things.
 *
 * @param hdu as a reader's request gives it; null leaves the reader to say what is missing
 * @param warnings about other HDUs that could as well have been meant
 */
record HduChoice(@Nullable String hdu, List<String> warnings) {
  private static final int LISTED = 30;

  /**
   * The one that the user asked for, else the first of those that suit best.
   *
   * @param things what is looked for, in the plural
   * @param rank how well an HDU suits; negative if not at all
   */
  static HduChoice of(
      ByteSource source, @Nullable String wanted, String things, ToIntFunction<FitsHdu> rank) {
    List<FitsHdu> best =
        wanted != null ? List.of() : Content.read(source, content -> best(content, rank));
    if (best.isEmpty()) {
      return new HduChoice(wanted, List.of());
    }
    String others =
        best.stream().skip(1).limit(LISTED).map(FitsHdu::label).collect(Collectors.joining(", "));
    String warning =
        "%s: it holds several %s, and the first, %s, is used. The others are: %s%s. Set `hdu` beside `file` to the name or number of the right one."
            .formatted(
                source.name(),
                things,
                best.get(0).label(),
                others,
                best.size() > LISTED + 1 ? ", ..." : "");
    return new HduChoice(
        String.valueOf(best.get(0).index()), best.size() > 1 ? List.of(warning) : List.of());
  }

  private static List<FitsHdu> best(Content content, ToIntFunction<FitsHdu> rank)
      throws IOException {
    List<FitsHdu> best = new ArrayList<>();
    if (!content.isFits()) {
      return best;
    }
    FitsStream fits = new FitsStream(content);
    int highest = 0;
    try {
      for (FitsHdu hdu = fits.next(); hdu != null; hdu = fits.next()) {
        int own = hdu.dataBytes() > 0 ? rank.applyAsInt(hdu) : -1;
        if (own > highest) {
          best.clear();
          highest = own;
        }
        if (own == highest) {
          best.add(hdu);
        }
      }
    } catch (BadInputException | EOFException e) {
      // A later part that cannot be read does not spoil an earlier one.
      if (best.isEmpty()) {
        throw e;
      }
    }
    return best;
  }
}
