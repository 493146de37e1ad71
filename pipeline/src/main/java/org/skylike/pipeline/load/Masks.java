package org.skylike.pipeline.load;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.skylike.core.BadInputException;
import org.skylike.core.layout.Stokes;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.run.ChannelSection;
import org.skylike.pipeline.run.MaskSection;

/** The masks of one channel. Each is read when first needed, and serves one grid. */
final class Masks {
  private final ChannelSection channel;
  private final List<Stokes> fitted;
  private final Map<MaskSection, Mask> bySection = new HashMap<>();
  private final Map<Stokes, Footprint> unmasked = new EnumMap<>(Stokes.class);

  Masks(ChannelSection channel) {
    this.channel = channel;
    fitted = channel.stokes().parameters();
  }

  Mask of(Stokes stokes) {
    return bySection.computeIfAbsent(
        channel.maskOf(stokes),
        section ->
            new Mask(
                section,
                fitted.stream().filter(served -> channel.maskOf(served).equals(section)).toList()));
  }

  /** Checks their files, also against the run's others. */
  void admit(SkyMaps maps, Inputs inputs) {
    fitted.stream().map(this::of).distinct().forEach(mask -> mask.admit(maps, inputs));
  }

  void requireGrid(Healpix grid) {
    if (!suit(grid)) {
      throw new BadInputException("a mask does not have Nside " + grid.nside() + ".");
    }
  }

  /** The pixels that the file keeps. */
  Footprint unmasked(Stokes stokes, Healpix grid) {
    return unmasked.computeIfAbsent(stokes, any -> of(stokes).unmasked(stokes, grid));
  }

  /** The pixels that both the file and the cut keep. */
  Footprint kept(Stokes stokes, Healpix grid) {
    Footprint ofFile = unmasked(stokes, grid);
    return of(stokes).hasCut() ? ofFile.where(of(stokes).outsideCut(grid)) : ofFile;
  }

  /** Those that are kept of any Stokes parameter; none on a grid that {@link #admit} refuses. */
  Footprint keptOfAny(Healpix grid) {
    if (!suit(grid)) {
      return new Footprint.Builder(grid).build();
    }
    if (fitted.size() == 1) {
      return kept(fitted.get(0), grid);
    }
    return Footprint.wholeSky(grid)
        .where(
            fitted.stream()
                .<IntPredicate>map(stokes -> kept(stokes, grid)::contains)
                .reduce(IntPredicate::or)
                .orElseThrow());
  }

  private boolean suit(Healpix grid) {
    return fitted.stream().allMatch(stokes -> of(stokes).suits(grid));
  }
}
