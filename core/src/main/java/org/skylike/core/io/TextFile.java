package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Pattern;

/** Decodes text as editors and spreadsheets save it. */
public final class TextFile {
  private static final Pattern INVISIBLE = Pattern.compile("[\\ufeff\\u200b\\u200e\\u200f\\u2060]");
  private static final Pattern OTHER_SPACE = Pattern.compile("[\\p{Zs}&&[^ ]]");

  /** DOS ends a file with Ctrl-Z, and some programs pad with NUL. */
  private static final Pattern PADDING = Pattern.compile("(?<![\\x00\\x1a])[\\x00\\x1a]++\\z");

  private TextFile() {}

  /** The text, with plain spaces, lines that end in a line feed, and no byte-order mark. */
  public static String read(ByteSource source, int maxBytes) {
    return Content.read(source, content -> read(content, maxBytes));
  }

  static String read(Content content, int maxBytes) throws IOException {
    ByteSource source = content.source();
    if (content.isFits()) {
      throw source.refusal("this is a FITS file, where text is expected.");
    }
    if (content.isNumpy()) {
      throw source.refusal(
          "this is a NumPy array, which is read only as a noise matrix. Save a spectrum or beam with numpy.savetxt, and a map with healpy.write_map.");
    }
    byte[] bytes = content.stream().readNBytes(maxBytes + 1);
    if (bytes.length > maxBytes) {
      throw source.refusal("the text is longer than the limit of " + (maxBytes >> 20) + " MiB.");
    }
    String text = PADDING.matcher(new String(bytes, charset(bytes))).replaceFirst("");
    if (text.indexOf(0) >= 0) {
      throw source.refusal("this is binary data, neither text nor FITS. It may be damaged.");
    }
    text = INVISIBLE.matcher(text).replaceAll("");
    return OTHER_SPACE.matcher(text).replaceAll(" ").replace("\r\n", "\n").replace('\r', '\n');
  }

  private static Charset charset(byte[] bytes) {
    int start = bytes.length < 4 ? -1 : ByteBuffer.wrap(bytes).getInt();
    // With no byte-order mark, the zero bytes of the first letters give a wide encoding away.
    if (start == 0xfffe0000 || (start & 0x00ffffff) == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (start >>> 16 == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (start >>> 16 == 0xfffe || (start & 0x00ff00ff) == 0) {
      return UTF_16LE;
    }
    if (start >>> 16 == 0xfeff || (start & 0xff00ff00) == 0) {
      return UTF_16BE;
    }
    return isUtf8(bytes) ? UTF_8 : Charset.forName("windows-1252");
  }

  private static boolean isUtf8(byte[] bytes) {
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }
}
