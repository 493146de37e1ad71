package org.skylike.pipeline.load;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.skylike.core.BadInputException;
import org.skylike.core.io.ByteSource;
import org.skylike.core.spectral.Bandpass;
import org.skylike.core.spectral.Channel;
import org.skylike.pipeline.files.Locations;

/** The record of one loading of a run: the files that it read, and what it has to tell the user. */
public final class Inputs {
  private final List<String> locations;
  private final List<String> notes;
  private final Set<String> warnings;
  private final String channel;
  private final Optional<Bandpass> band;

  public Inputs() {
    locations = new ArrayList<>();
    notes = new ArrayList<>();
    warnings = new LinkedHashSet<>();
    channel = "";
    band = Optional.empty();
  }

  private Inputs(Inputs whole, String channel, Optional<Bandpass> band) {
    locations = whole.locations;
    notes = whole.notes;
    warnings = whole.warnings;
    this.channel = channel;
    this.band = band;
  }

  /** Works on one channel's files, so that every note, warning and refusal names the channel. */
  public <T> T within(Channel own, Function<Inputs, T> work) {
    Inputs part = new Inputs(this, own.name(), own.bandpass());
    try {
      return work.apply(part);
    } catch (BadInputException e) {
      throw own.name().isEmpty()
          ? e
          : new BadInputException(part.named(String.valueOf(e.getMessage())), e);
    }
  }

  /** That of the channel whose files are being read, by which their units are converted. */
  Optional<Bandpass> band() {
    return band;
  }

  private String named(String line) {
    return channel.isEmpty() || line.startsWith("channels." + channel + ".")
        ? line
        : "channel " + channel + ": " + line;
  }

  /** The file at an absolute location, which from now on counts as an input. */
  ByteSource source(String location) {
    add(location);
    return Locations.source(location);
  }

  /** Counts a file that has been read as an input. */
  void add(String location) {
    locations.add(location);
  }

  /** Adds a line about what was understood. */
  public void note(String line) {
    notes.add(named(line));
  }

  public void warn(String line) {
    warnings.add(named(line));
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** The location of each read: a file that serves twice is listed twice. */
  public List<String> reads() {
    return List.copyOf(locations);
  }

  /** SHA-256 of each file as it is stored, in the order of reading. */
  public Map<String, String> checksums() {
    Map<String, String> checksums = new LinkedHashMap<>();
    locations.forEach(location -> checksums.computeIfAbsent(location, Inputs::sha256));
    return Collections.unmodifiableMap(checksums);
  }

  /** The last part of a location, for notes. */
  static String fileName(String location) {
    return location.substring(Math.max(location.lastIndexOf('/'), location.lastIndexOf('\\')) + 1);
  }

  /** A number to about three significant digits, for messages. */
  public static String rounded(double value) {
    boolean plain = Math.abs(value) >= 999.5 && Math.abs(value) < 1e6;
    return String.format(Locale.ROOT, plain ? "%.0f" : "%.3g", value);
  }

  private static String sha256(String location) {
    try (InputStream file = Locations.source(location).opener().open()) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      byte[] buffer = new byte[1 << 16];
      for (int count = file.read(buffer); count >= 0; count = file.read(buffer)) {
        digest.update(buffer, 0, count);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException e) {
      throw new BadInputException(location + ": the file cannot be read: " + e.getMessage(), e);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }
}
