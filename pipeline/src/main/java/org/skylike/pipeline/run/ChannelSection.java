package org.skylike.pipeline.run;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.Limits;
import org.skylike.core.io.MapRole;
import org.skylike.core.layout.Stokes;
import org.skylike.core.signal.SignalModel;
import org.skylike.core.sphere.Healpix;

/**
 * What describes one map: its {@code map}, masks, {@code noise}, {@code beam} and {@code
 * pixel_window}. Not every command needs them all.
 *
 * @param name empty for the one map of a run without {@code channels}
 * @param grid the grid that the run file gives for the map
 * @param polarizationMask replaces the mask for Q and U
 */
public record ChannelSection(
    String name,
    BandSection band,
    @Nullable MapFile map,
    @Nullable Healpix grid,
    StokesChoice stokes,
    MaskSection mask,
    @Nullable MaskSection polarizationMask,
    @Nullable NoiseSection noise,
    @Nullable WindowSection windows) {
  /** The keys of {@code map} that say something without a file. */
  private static final List<String> WITHOUT_FILE = List.of("nside", "stokes");

  /** Those that each channel has for itself, and so cannot stand beside {@code channels}. */
  private static final List<String> OWN_KEYS =
      List.of("map", "noise", "beam", "frequency_ghz", "bandpass");

  private static final List<String> OTHER_KEYS =
      List.of("name", "mask", "polarization_mask", "pixel_window");

  /** Names become parts of parameters, columns, files and overrides. */
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,31}");

  /** The run's {@code channels}, or else its one map. */
  static List<ChannelSection> parseAll(Setting root) {
    Setting list = root.get("channels");
    if (!list.isPresent()) {
      return List.of(parse("", root, root));
    }
    for (String key : OWN_KEYS) {
      if (root.get(key).isPresent()) {
        throw root.get(key)
            .refusal(
                "cannot stand beside `channels`. Give each channel its own, as with `--set channels.NAME.%s=...`."
                    .formatted(key));
      }
    }
    List<Setting> items = list.items();
    if (items.isEmpty() || items.size() > SignalModel.MOST_CHANNELS) {
      throw list.refusal(
          "must list from 1 to the limit of %s channels, not %s."
              .formatted(SignalModel.MOST_CHANNELS, items.size()));
    }
    Set<String> taken = new HashSet<>();
    List<ChannelSection> channels = new ArrayList<>();
    for (Setting item : items) {
      String name = parseName(item, taken);
      Setting channel =
          item.calledBy("channels." + name)
              .allow(Stream.concat(OWN_KEYS.stream(), OTHER_KEYS.stream()).toList());
      channels.add(parse(name, channel, root));
    }
    for (String key : List.of("mask", "polarization_mask")) {
      if (root.get(key).isPresent()
          && items.stream().allMatch(c -> c.get("mask").isPresent() || c.get(key).isPresent())) {
        throw root.get(key)
            .refusal(
                "serves no channel, since each one's own mask replaces it. Remove it, or make it part of theirs.");
      }
    }
    return List.copyOf(channels);
  }

  private static String parseName(Setting item, Set<String> taken) {
    Setting setting = item.get("name");
    if (!setting.isPresent()) {
      throw item.refusal(
          "has no `name`. Write `channels` as a list of entries such as `- {name: f093, frequency_ghz: 93, map: ..., noise: ..., beam: ...}`.");
    }
    String name = setting.text();
    if (!NAME.matcher(name).matches()) {
      throw setting.refusal(
          "cannot be '%s'. Use up to 32 letters and digits, with _ or - after the first."
              .formatted(name));
    }
    if (!taken.add(name.toLowerCase(Locale.ROOT))) {
      throw setting.refusal(
          "repeats the name %s, ignoring case. Give each channel a name of its own."
              .formatted(name));
    }
    return name;
  }

  /** The masks and the pixel window of {@code shared} serve a channel that has none. */
  private static ChannelSection parse(String name, Setting channel, Setting shared) {
    boolean ownMask = channel.get("mask").isPresent();
    Setting ofMask = ownMask ? channel : shared;
    Setting ofPolarization =
        ownMask || channel.get("polarization_mask").isPresent() ? channel : shared;
    Setting ofPixels = channel.get("pixel_window").isPresent() ? channel : shared;
    Setting map = channel.get("map").shortFor("file");
    StokesChoice stokes = StokesChoice.parse(map.get("stokes"));
    boolean hasFile = map.keys().isEmpty() || !WITHOUT_FILE.containsAll(map.keys());
    return new ChannelSection(
        name,
        BandSection.parse(channel),
        hasFile
            ? map.ifPresent(s -> MapFile.parse(s, MapRole.SKY, stokes, "unit", "nside", "stokes"))
            : null,
        map.get("nside").ifPresent(nside -> new Healpix(nside.integer(1, Limits.NSIDE))),
        stokes,
        MaskSection.parse(ofMask.get("mask"), stokes),
        ofPolarization
            .get("polarization_mask")
            .ifPresent(s -> MaskSection.parse(s, StokesChoice.QU)),
        channel.get("noise").ifPresent(noise -> NoiseSection.parse(noise, stokes)),
        channel
            .get("beam")
            .ifPresent(beam -> WindowSection.parse(beam, ofPixels.get("pixel_window"))));
  }

  /** One of its keys, as messages and {@code --set} spell it. */
  public String key(String own) {
    return name.isEmpty() ? own : "channels." + name + "." + own;
  }

  /** The mask that serves a Stokes parameter. */
  public MaskSection maskOf(Stokes parameter) {
    return parameter.isPolarized() && polarizationMask != null ? polarizationMask : mask;
  }
}
