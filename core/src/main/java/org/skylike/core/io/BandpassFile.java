package org.skylike.core.io;

import java.util.stream.IntStream;
import org.skylike.core.BadInputException;
import org.skylike.core.spectral.Bandpass;

/** Reads a text table whose first two columns are the frequency in GHz and the transmission. */
public final class BandpassFile {
  private BandpassFile() {}

  public static Bandpass read(ByteSource source) {
    TextTable table = TextTable.read(source);
    if (table.columnCount() < 2) {
      throw source.refusal(
          "a bandpass needs two columns: the frequency in GHz, and the transmission.");
    }
    if (!table.names().isEmpty() && table.names().get(0).matches("(?i).*(wave|cm|thz|mhz).*")) {
      throw source.refusal(
          "its first column is '" + table.names().get(0) + "'. Convert it to a frequency in GHz.");
    }
    double[] ghz = column(table, 0);
    double[] transmission = column(table, 1);
    try {
      return Bandpass.of(ghz, transmission);
    } catch (BadInputException unusable) {
      throw source.refusal(String.valueOf(unusable.getMessage()));
    }
  }

  private static double[] column(TextTable table, int column) {
    return IntStream.range(0, table.rowCount())
        .mapToDouble(row -> table.number(row, column))
        .toArray();
  }
}
