package org.skylike.core.io;

/** The sizes past which input is refused, before memory is taken for it. */
public final class Limits {
  public static final int NSIDE = 8192;
  public static final int LMAX = 12_288;
  public static final int REALIZATIONS = 100_000;
  public static final int FREE_PARAMETERS = 200;
  public static final int TEMPLATES = 100;
  public static final int SURFACE_POINTS = 40_000;

  /** Of a noise matrix: the square must fit an array. */
  public static final int MATRIX_ROWS = 46_000;

  /** Of a spectrum, beam or index, after decompression. */
  public static final int TEXT_BYTES = 32 << 20;

  public static final int TABLE_ROWS = 200_000;
  public static final int TABLE_CELLS = 3_000_000;

  /** Of a FITS file, after decompression. */
  public static final long FITS_BYTES = 64L << 30;

  public static final int FITS_EXTENSIONS = 1000;
  public static final int FITS_HEADER_CARDS = 36_000;
  public static final int RUN_FILE_BYTES = 1 << 20;
  public static final int YAML_DEPTH = 20;

  /** Keys and values in a run file, with its aliases expanded. */
  public static final int YAML_VALUES = 20_000;

  private Limits() {}
}
