package org.skylike.pipeline.load;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.skylike.core.BadInputException;
import org.skylike.core.data.RunSize;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.noise.BlockNoise;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.solve.MemoryPlan;
import org.skylike.core.sphere.Coverage;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.subset.FactorEstimate;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.load.ChannelExtent.Source;
import org.skylike.pipeline.run.ChannelSection;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.Sections;

/**
 * The least heap that a run needs, known before any of its maps is held.
 *
 * @param channels the extent of each of the run's
 */
record MemoryForecast(Sections run, Purpose purpose, List<ChannelExtent> channels) {
  /** A JVM that only reads needs little beside the maps. */
  private static final long READER_OVERHEAD = 32L << 20;

  /** For each value while loading: its copies as channels are joined, and what the checks take. */
  private static final int LOADING_BYTES = 3 * Double.BYTES;

  /**
   * Refuses a run that cannot fit a heap. It looks no further than it must to see that the run can:
   * at one header, then at the masks, and last at where the other files have values, since a patch
   * often comes without a mask.
   */
  static void check(Sections run, Predicate<ChannelSection> withMap, Purpose purpose, long heap) {
    Function<ChannelSection, List<Source>> sources =
        channel -> Source.of(channel, withMap.test(channel), run.marginalize().files());
    MemoryForecast closest;
    try {
      Optional<Healpix> known = gridOf(run.channels().get(0), sources);
      if (known.isEmpty()) {
        return;
      }
      Healpix grid = known.get();
      if (of(run, purpose, c -> ChannelExtent.ofWholeSky(c, sources.apply(c), grid)).fits(heap)
          || of(run, purpose, c -> ChannelExtent.ofMasks(c, sources.apply(c), grid, false))
              .fits(heap)) {
        return;
      }
      closest = of(run, purpose, c -> ChannelExtent.ofMasks(c, sources.apply(c), grid, true));
    } catch (BadInputException ofHeaderOrMask) {
      // Loading meets it too, and reports it in its context.
      return;
    }
    closest.require(heap);
  }

  private static MemoryForecast of(
      Sections run, Purpose purpose, Function<ChannelSection, ChannelExtent> extent) {
    return new MemoryForecast(run, purpose, run.channels().stream().map(extent).toList());
  }

  private static Optional<Healpix> gridOf(
      ChannelSection channel, Function<ChannelSection, List<Source>> sources) {
    if (channel.grid() != null) {
      return Optional.of(channel.grid());
    }
    return Stream.concat(
            sources.apply(channel).stream().map(Source::file),
            Stream.ofNullable(channel.mask().resample() ? null : channel.mask().file()))
        .findFirst()
        .map(file -> HealpixMap.gridOf(Locations.source(file.location()), file.request()));
  }

  /** The factor and a default lmax depend on the noise, so a run that may fit is loaded. */
  private boolean fits(long heap) {
    return MemoryPlan.fits(leastBytes(Objects.requireNonNullElse(run.lmax(), 2)), heap);
  }

  private void require(long heap) {
    if (!fits(heap)) {
      RunSize size = size(highestLmax());
      FactorEstimate factor = factor();
      long most = bytes(size, factor.most(), factor.mostJoined());
      String lmax = (run.lmax() == null ? "up to " : "") + size.lmax();
      throw new BadInputException(
          MemoryPlan.refusal(size.values(), lmax, leastBytes(size.lmax()), most, heap)
              + channels.stream()
                  .flatMap(channel -> channel.faults().stream())
                  .limit(1)
                  .map(" It may be less, since a file could not be used: "::concat)
                  .collect(Collectors.joining()));
    }
  }

  private int highestLmax() {
    Healpix grid = spins().get(0).coverage().get(0).grid();
    return Objects.requireNonNullElse(run.lmax(), ExpectedSky.highestDefaultLmax(grid));
  }

  private List<FactorEstimate.Spin> spins() {
    return channels.stream().flatMap(channel -> channel.spins().stream()).toList();
  }

  private FactorEstimate factor() {
    return FactorEstimate.of(spins());
  }

  private long leastBytes(int lmax) {
    FactorEstimate factor = factor();
    return bytes(size(lmax), factor.least(), factor.fewestJoined());
  }

  private long bytes(RunSize size, long factor, int joined) {
    long files = channels.stream().mapToLong(ChannelExtent::fileBytes).max().orElseThrow();
    long loading =
        READER_OVERHEAD + size.observationBytes() + LOADING_BYTES * size.values() + files;
    return Math.max(loading, purpose.bytes(size, factor, joined));
  }

  private RunSize size(int lmax) {
    List<List<Coverage>> coverage = spins().stream().map(FactorEstimate.Spin::coverage).toList();
    long values = coverage.stream().flatMap(List::stream).mapToLong(Coverage::pixels).sum();
    int files = run.marginalize().files().size();
    List<NoiseSection> noises =
        run.channels().stream().flatMap(channel -> Stream.ofNullable(channel.noise())).toList();
    boolean blocks = noises.stream().anyMatch(n -> n.kind() instanceof NoiseSection.Blocks);
    boolean correlated = noises.stream().anyMatch(noise -> noise.correlated() != null);
    int blockOrder =
        run.channels().stream().mapToInt(c -> c.stokes().parameters().size()).max().orElseThrow();
    long perValue =
        NoiseModel.bytesPerValue(blocks || correlated)
            + (blocks ? BlockNoise.BYTES_PER_ENTRY * blockOrder : 0)
            + (correlated ? Double.BYTES : 0)
            + (long) Double.BYTES * files;
    return new RunSize(
        coverage,
        lmax,
        run.channels().stream().mapToInt(c -> run.marginalize().count(c.stokes()) - files).sum(),
        files * channels.size(),
        perValue * values,
        blocks || correlated);
  }
}
