package org.skylike.pipeline.report;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import org.skylike.core.sphere.PixelSet;

/**
 * Paints a map as a PNG with a palette. ImageIO would need AWT's native libraries, which a worker
 * may lack.
 */
final class SkyPng {
  /** From cold to hot, evenly spaced. */
  static final int[] COLOURS = {
    0x0b2a6b, 0x2472b8, 0x8cc8e8, 0xfbf3e2, 0xf7b45c, 0xd9501e, 0x6e0d12
  };

  static final int MASKED_COLOUR = 0x8d939c;

  private static final int TRANSPARENT = 0;
  private static final int MASKED = 1;
  private static final int FIRST_LEVEL = 2;
  private static final int LEVELS = 61;

  private SkyPng() {}

  /**
   * The picture of values, by their place among some pixels, with colours from −limit to +limit.
   */
  static byte[] paint(SkyView view, PixelSet pixels, IntToDoubleFunction values, double limit) {
    byte[] rows = new byte[(view.width() + 1) * view.height()];
    int[] indices = pixels.indices();
    boolean wholeSky = indices.length == pixels.grid().pixelCount();
    int previous = SkyView.OFF_SKY;
    int colour = TRANSPARENT;
    for (int dot = 0; dot < view.pixels().length; dot++) {
      int pixel = view.pixels()[dot];
      if (pixel == SkyView.OFF_SKY) {
        continue;
      }
      if (pixel != previous) {
        int at = wholeSky ? pixel : Arrays.binarySearch(indices, pixel);
        colour = at < 0 ? MASKED : FIRST_LEVEL + level(values.applyAsDouble(at) / limit);
        previous = pixel;
      }
      // Each row starts with a zero, which means that it is not filtered.
      rows[dot + dot / view.width() + 1] = (byte) colour;
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    png.writeBytes(new byte[] {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'});
    ByteBuffer header = ByteBuffer.allocate(13).putInt(view.width()).putInt(view.height());
    byte bitsPerDot = 8;
    byte withPalette = 3;
    chunk(png, "IHDR", header.put(bitsPerDot).put(withPalette).array());
    chunk(png, "PLTE", palette());
    chunk(png, "tRNS", new byte[TRANSPARENT + 1]);
    chunk(png, "IDAT", deflate(rows));
    chunk(png, "IEND", new byte[0]);
    return png.toByteArray();
  }

  private static int level(double share) {
    return (int) Math.max(0, Math.min(LEVELS - 1, (share + 1) / 2 * LEVELS));
  }

  private static byte[] palette() {
    byte[] palette = new byte[3 * (FIRST_LEVEL + LEVELS)];
    for (int channel = 0; channel < 3; channel++) {
      int shift = 16 - 8 * channel;
      palette[3 * MASKED + channel] = (byte) (MASKED_COLOUR >> shift);
      for (int level = 0; level < LEVELS; level++) {
        double position = level * (COLOURS.length - 1.0) / (LEVELS - 1);
        int stop = Math.min(COLOURS.length - 2, (int) position);
        int from = (COLOURS[stop] >> shift) & 0xff;
        int to = (COLOURS[stop + 1] >> shift) & 0xff;
        palette[3 * (FIRST_LEVEL + level) + channel] =
            (byte) Math.round(from + (position - stop) * (to - from));
      }
    }
    return palette;
  }

  private static byte[] deflate(byte[] bytes) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    deflater.setInput(bytes);
    deflater.finish();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    while (!deflater.finished()) {
      out.write(buffer, 0, deflater.deflate(buffer));
    }
    deflater.end();
    return out.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream png, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length);
    chunk.putInt(data.length).put(type.getBytes(US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, 4 + data.length);
    png.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }
}
