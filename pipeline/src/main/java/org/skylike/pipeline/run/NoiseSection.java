package org.skylike.pipeline.run;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.Limits;
import org.skylike.core.io.MapRole;
import org.skylike.core.layout.Stokes;

/**
 * The {@code noise} section.
 *
 * @param added the rms in µK of white noise that is added to the map and to the model
 * @param spectrum N_ℓ, beside the rest
 */
public record NoiseSection(
    Kind kind,
    Levels added,
    @Nullable Correlated correlated,
    @Nullable SpectrumReference spectrum) {
  /** For a command that can do without the noise. */
  public static final NoiseSection NONE =
      new NoiseSection(new Rms(Levels.NONE), Levels.NONE, null, null);

  private static final List<String> KINDS =
      List.of(
          "rms", "uk_arcmin", "rms_map", "variance_map", "hits_map", "covariance_map", "matrix");
  private static final List<String> OTHERS = List.of("sigma0", "add_rms", "correlated", "spectrum");
  private static final double LOUDEST = 1e12;

  /** How the noise of the pixels is given. */
  public sealed interface Kind {}

  /** The same in every pixel, in µK. */
  public record Rms(Levels levels) implements Kind {}

  /** The same in every pixel, in µK·arcmin. */
  public record Depth(Levels levels) implements Kind {}

  /** A map of the rms or the variance, as the file's role says. */
  public record LevelMap(MapFile file) implements Kind {}

  /** A map of hits, and the rms in µK of one. */
  public record Hits(MapFile file, Levels sigma0) implements Kind {}

  /**
   * The covariance of the Stokes parameters in each pixel, or its inverse.
   *
   * @param sigma0 for an inverse that counts hits, as WMAP's does, the rms in µK of one
   */
  public record Blocks(MapFile file, boolean inverse, @Nullable Levels sigma0) implements Kind {}

  /** The covariance of all the values of the sphere, or its inverse. */
  public record Matrix(MapFile file, boolean inverse) implements Kind {}

  /** Noise of (ℓ/knee)^slope times the white level. */
  public record Correlated(double knee, double slope) {
    /** Its power as a multiple of the white level. */
    public double excess(int l) {
      return Math.pow(l / knee, slope);
    }
  }

  static NoiseSection parse(Setting noise, StokesChoice stokes) {
    noise.allow(Stream.concat(KINDS.stream(), OTHERS.stream()).toList());
    List<String> given = noise.keys().stream().filter(KINDS::contains).toList();
    if (given.size() > 1) {
      throw noise.refusal(
          "has both %s and %s. Keep one; `--set %s=null` removes the first."
              .formatted(given.get(0), given.get(1), noise.get(given.get(0)).path()));
    }
    Kind kind = parseKind(noise, given.isEmpty() ? "rms" : given.get(0), stokes);
    boolean hasSigma0 = kind instanceof Hits || (kind instanceof Blocks blocks && blocks.inverse());
    if (noise.get("sigma0").isPresent() && !hasSigma0) {
      throw noise
          .get("sigma0")
          .refusal("goes only with `hits_map`, or an inverse `covariance_map`. Remove it.");
    }
    Setting add = noise.get("add_rms");
    Levels added =
        add.isPresent()
            ? Levels.parse(add, stokes, level -> level.isPresent() ? level.between(0, LOUDEST) : 0)
            : Levels.NONE;
    for (Stokes parameter : stokes.parameters()) {
      if (isSilent(kind, parameter) && added.of(parameter) == 0) {
        throw noise.refusal(
            "needs an rms above zero%s, or one of %s. For a smoothed map with no noise to speak of, use add_rms."
                .formatted(
                    stokes.polarization() ? " in " + parameter : "",
                    String.join(", ", KINDS.subList(1, KINDS.size()))));
      }
    }
    Setting correlated = noise.get("correlated");
    if (correlated.isPresent()
        && (kind instanceof Matrix
            || stokes.parameters().stream().allMatch(parameter -> isSilent(kind, parameter)))) {
      throw correlated.refusal(
          "is scaled by the map's own white noise, which `add_rms` and `matrix` do not give. Remove it, or give the white noise, as with `rms`.");
    }
    return new NoiseSection(
        kind,
        added,
        correlated.ifPresent(NoiseSection::parseCorrelated),
        noise.get("spectrum").ifPresent(SpectrumReference::parse));
  }

  private static Kind parseKind(Setting noise, String kind, StokesChoice stokes) {
    Setting value = noise.get(kind);
    Setting sigma0 = noise.get("sigma0");
    return switch (kind) {
      case "rms_map" -> new LevelMap(MapFile.parse(value, MapRole.RMS, stokes, "unit"));
      case "variance_map" -> new LevelMap(MapFile.parse(value, MapRole.VARIANCE, stokes, "unit"));
      case "hits_map" ->
          new Hits(
              MapFile.parse(value, MapRole.HITS, stokes),
              Levels.parse(sigma0, stokes, Setting::positive));
      case "covariance_map" ->
          new Blocks(
              parseBlocks(value, stokes),
              value.get("inverse").isTrue(),
              sigma0.ifPresent(s -> Levels.parse(s, stokes, Setting::positive)));
      case "matrix" -> {
        value
            .shortFor("file")
            .allow(
                "file", "inverse", "ordering", "unit", "hdu", "frame", "polarization_convention");
        yield new Matrix(
            MapFile.parse(value, MapRole.VARIANCE, "unit", "inverse"),
            value.get("inverse").isTrue());
      }
      case "uk_arcmin" -> {
        if (value.get("file").isPresent()) {
          throw value.refusal(
              "is a number. Give a map of the depth as `rms_map`, with `unit: uK.arcmin` if its header does not say so.");
        }
        yield new Depth(levels(value, stokes));
      }
      default -> new Rms(levels(value, stokes));
    };
  }

  private static MapFile parseBlocks(Setting section, StokesChoice stokes) {
    MapFile file = MapFile.parse(section, MapRole.VARIANCE, "unit", "inverse");
    int count = stokes.parameters().size();
    boolean fits =
        file.columns().isEmpty()
            ? count == 1 || file.request().column() == null
            : List.of(count * (count + 1) / 2, 6).contains(file.columns().size());
    if (!fits) {
      throw section.refusal(
          "needs a column for each element. Set `columns` to those of II, IQ, IU, QQ, QU and UU; with `stokes: QU`, the last three will do.");
    }
    return file;
  }

  private static Correlated parseCorrelated(Setting section) {
    section.allow("knee", "slope");
    Setting slope = section.get("slope");
    if (slope.number() >= 0) {
      throw slope.refusal(
          "must be negative: the power goes as (l/knee)^slope, and rises to low l.");
    }
    return new Correlated(section.get("knee").between(0.01, Limits.LMAX), slope.between(-10, 0));
  }

  private static Levels levels(Setting setting, StokesChoice stokes) {
    return setting.isPresent()
        ? Levels.parse(setting, stokes, level -> level.between(0, LOUDEST))
        : Levels.NONE;
  }

  private static boolean isSilent(Kind kind, Stokes parameter) {
    return (kind instanceof Rms rms && rms.levels().of(parameter) == 0)
        || (kind instanceof Depth depth && depth.levels().of(parameter) == 0);
  }
}
