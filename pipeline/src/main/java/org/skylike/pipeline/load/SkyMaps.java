package org.skylike.pipeline.load;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Frame;
import org.skylike.core.io.HealpixMap.Wanted;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.StokesChoice;

/** Reads the maps of one run, and holds them all to one grid and one frame. */
final class SkyMaps {
  private final Inputs inputs;
  private @Nullable Healpix grid;
  private String gridOwner = "";
  private @Nullable Frame frame;
  private String frameOwner = "";

  private Function<Healpix, Footprint> within;

  /** {@code within} gives the pixels of a grid whose values are held. */
  SkyMaps(Inputs inputs, Function<Healpix, Footprint> within) {
    this.inputs = inputs;
    this.within = within;
  }

  /** Reads a column for each Stokes parameter. */
  LoadedMap read(MapFile file, StokesChoice stokes) {
    return read(file, LoadedMap.wanted(file, stokes, stokes.parameters()));
  }

  LoadedMap read(MapFile file, List<Wanted> wanted) {
    return admit(LoadedMap.read(file, wanted, this::held, inputs));
  }

  /** From now on holds only those of the pixels that pass a test. */
  void narrowTo(IntPredicate kept) {
    Footprint fewer = within.apply(grid().orElseThrow()).where(kept);
    within = any -> fewer;
  }

  /** None of a file that is about to be refused. */
  private Footprint held(Healpix own) {
    return grid == null || grid.equals(own)
        ? within.apply(own)
        : new Footprint.Builder(own).build();
  }

  LoadedMap admit(LoadedMap loaded) {
    MapFile file = loaded.file();
    if (grid != null && !grid.equals(loaded.grid())) {
      throw file.refusal(
          "it has Nside %s, but %s has Nside %s. %s"
              .formatted(
                  loaded.grid().nside(), gridOwner, grid.nside(), remedy(file, grid.nside())));
    }
    requireGrid(loaded.grid(), file.location());
    admitFrame(loaded);
    return loaded;
  }

  /** Hits add up over the pixels that are merged, and the variance of their mean falls. */
  private static String remedy(MapFile file, int nside) {
    String regrade = "healpy.ud_grade(m, " + nside;
    return switch (file.request().role()) {
      case MASK -> "Add `resample: true` to `%s` to bring it to the map's.".formatted(file.key());
      case HITS ->
          "Convert it with `%s, power=-2)`, which keeps the sum of the hits.".formatted(regrade);
      case VARIANCE ->
          "Convert it with `%s, power=2)`, or with `power=-2` if it holds an inverse."
              .formatted(regrade);
      case RMS ->
          "Convert it with `healpy.ud_grade(m**2, %s, power=2)**0.5`, or with `power=0` if it holds a depth in uK.arcmin."
              .formatted(nside);
      case SKY ->
          file.key().endsWith("map")
              ? "Remove `map.nside`; to fit at a lower Nside, use `skylike degrade`."
              : "Smooth it to the map's beam, and convert it with `%s)`.".formatted(regrade);
    };
  }

  void admitFrame(LoadedMap loaded) {
    loaded.frame().ifPresent(own -> requireFrame(own, loaded.file().location()));
  }

  void requireGrid(Healpix own, String owner) {
    if (grid == null) {
      grid = own;
      gridOwner = owner;
    } else if (!grid.equals(own)) {
      throw new BadInputException(
          "%s has Nside %s, but %s has Nside %s. Give files of one Nside; a noise matrix serves only the map that it was made for."
              .formatted(owner, own.nside(), gridOwner, grid.nside()));
    }
  }

  void requireFrame(Frame own, String owner) {
    if (frame == null) {
      frame = own;
      frameOwner = owner;
    } else if (frame != own) {
      throw new BadInputException(
          "%s is in %s coordinates, but %s is in %s coordinates. Use files in one frame; if a header is wrong, set `frame` beside its `file`."
              .formatted(owner, own, frameOwner, frame));
    }
  }

  Optional<Healpix> grid() {
    return Optional.ofNullable(grid);
  }

  Optional<Frame> frame() {
    return Optional.ofNullable(frame);
  }
}
