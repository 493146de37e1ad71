package org.skylike.pipeline.load;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Frame;
import org.skylike.core.io.MapRole;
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

  SkyMaps(Inputs inputs) {
    this.inputs = inputs;
  }

  /** Reads a column for each Stokes parameter. */
  LoadedMap read(MapFile file, StokesChoice stokes) {
    return admit(LoadedMap.read(file, stokes, inputs));
  }

  LoadedMap admit(LoadedMap loaded) {
    MapFile file = loaded.file();
    if (file.request().role() == MapRole.MASK && grid != null && !grid.equals(loaded.grid())) {
      throw file.refusal(
          "it has Nside %s, but %s has Nside %s. Add `resample: true` to `%s` to bring it to the map's."
              .formatted(loaded.grid().nside(), gridOwner, grid.nside(), file.key()));
    }
    requireGrid(loaded.grid(), file.location());
    admitFrame(loaded);
    return loaded;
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
          "%s has Nside %s, but %s has Nside %s. Bring them to one Nside; `skylike degrade` lowers a map with its mask and templates."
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
