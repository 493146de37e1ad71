package org.skylike.core.io;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skylike.core.spectral.Bandpass;
import org.skylike.core.sphere.Healpix;

/**
 * The unit of a sky or noise map.
 *
 * @param microkelvin the size of the thermodynamic temperature in it
 */
public record MapUnit(double microkelvin, Form form) {
  public static final MapUnit MICROKELVIN = new MapUnit(1, Form.TEMPERATURE);

  /** How the temperature enters. */
  public enum Form {
    TEMPERATURE("a temperature or an rms", ""),
    DEPTH("a depth", " arcmin"),
    VARIANCE("a variance", "^2"),
    INVERSE_VARIANCE("an inverse variance", "^-2");

    private final String quantity;
    private final String suffix;

    Form(String quantity, String suffix) {
      this.quantity = quantity;
      this.suffix = suffix;
    }

    /** What has such a unit, for messages. */
    public String quantity() {
      return quantity;
    }
  }

  private static final Pattern ARCMINUTE =
      Pattern.compile("(?i)[-*x·⋅ ]*(arc[-_ ]?min(utes?)?|amin|['′]$)[-*·⋅ ]*");
  private static final Pattern RADIANCE =
      Pattern.compile(
          "(?i)(?<prefix>[mk]?)jy(\\s*(/|per)\\s*sr|[ .*]*sr(\\^|\\*\\*)?[({]?[-−]1[)}]?)");
  private static final Pattern RAYLEIGH_JEANS =
      Pattern.compile("(?i)r-?j|rayleigh[-–_ ]?jeans|antenna|ant\\b");
  private static final Pattern RECIPROCAL = Pattern.compile("(?i)(?:1?\\s*/|per |inverse )(.+)");
  private static final Pattern MINUS_TWO = Pattern.compile("(.+?)(?:\\^|\\*\\*)?[({]?[-−]2[)}]?");

  /** Reads what {@link TemperatureUnit} does, and spellings such as uK.arcmin, 1 / K2 and mK^-2. */
  public static Optional<MapUnit> parse(String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).strip();
    Matcher reciprocal = RECIPROCAL.matcher(plain);
    if (reciprocal.matches()) {
      return as(Form.INVERSE_VARIANCE, reciprocal.group(1), true);
    }
    Matcher minusTwo = MINUS_TWO.matcher(plain);
    if (minusTwo.matches()) {
      return as(Form.INVERSE_VARIANCE, minusTwo.group(1), false);
    }
    Matcher arcminute = ARCMINUTE.matcher(plain);
    if (arcminute.find()) {
      return as(Form.DEPTH, arcminute.replaceFirst(""), false);
    }
    return as(Form.TEMPERATURE, plain, false).or(() -> as(Form.VARIANCE, plain, true));
  }

  /** Also reads units of brightness, such as mK_RJ, uK_RJ^2 and MJy/sr, as a band sees them. */
  public static Optional<MapUnit> parse(String text, Bandpass band) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).strip();
    Matcher radiance = RADIANCE.matcher(plain);
    if (radiance.find()) {
      double megajansky =
          switch (radiance.group("prefix").toLowerCase(Locale.ROOT)) {
            case "" -> 1e-6;
            case "k" -> 1e-3;
            // Headers in one case write MJY and mjy for MJy; only mJy itself is a thousandth.
            default -> radiance.group().startsWith("mJy") ? 1e-9 : 1;
          };
      return parse(radiance.replaceFirst("uK"))
          .map(unit -> unit.times(megajansky * band.microkelvinPerMegajansky()));
    }
    Matcher antenna = RAYLEIGH_JEANS.matcher(plain);
    return antenna.find() && !plain.toLowerCase(Locale.ROOT).contains("cmb")
        ? parse(antenna.replaceAll("")).map(unit -> unit.times(band.cmbPerRayleighJeans()))
        : parse(plain);
  }

  /** Whether a unit is one of brightness, which only a frequency turns into a CMB temperature. */
  public static boolean needsFrequency(String text) {
    return parse(text).isEmpty() && parse(text, Bandpass.at(100)).isPresent();
  }

  private MapUnit times(double factor) {
    return new MapUnit(microkelvin * factor, form);
  }

  private static Optional<MapUnit> as(Form form, String temperature, boolean squared) {
    return TemperatureUnit.parse(temperature)
        .filter(unit -> unit.squared() == squared)
        .map(unit -> new MapUnit(unit.microkelvin(), form));
  }

  public MapUnit withForm(Form other) {
    return new MapUnit(microkelvin, other);
  }

  /** What turns a value into µK, µK² or µK⁻²; a depth becomes the rms of one pixel. */
  public double factor(Healpix grid) {
    return switch (form) {
      case TEMPERATURE -> microkelvin;
      case DEPTH -> microkelvin / (60 * Math.toDegrees(Math.sqrt(grid.pixelArea())));
      case VARIANCE -> microkelvin * microkelvin;
      case INVERSE_VARIANCE -> 1 / (microkelvin * microkelvin);
    };
  }

  @Override
  public String toString() {
    boolean named = List.of(1e-3, 1.0, 1e3, 1e6).contains(microkelvin);
    return named
        ? new TemperatureUnit(microkelvin, false) + form.suffix
        : String.format(Locale.ROOT, "(%.6g uK)%s", microkelvin, form.suffix);
  }
}
