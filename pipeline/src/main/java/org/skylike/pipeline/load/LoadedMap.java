package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.skylike.core.io.ByteSource;
import org.skylike.core.io.Component;
import org.skylike.core.io.Frame;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.HealpixMap.Wanted;
import org.skylike.core.io.MapUnit;
import org.skylike.core.io.PolarizationConvention;
import org.skylike.core.layout.Stokes;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.StokesChoice;

/** The columns of a HEALPix file that have been read, with what the run file says about them. */
public record LoadedMap(MapFile file, Map<Component, HealpixMap> columns) {
  /** Reads the values at the pixels that {@code within} gives for the file's grid. */
  static LoadedMap read(
      MapFile file, List<Wanted> wanted, Function<Healpix, Footprint> within, Inputs inputs) {
    ByteSource source = Locations.source(file.location());
    return new LoadedMap(file, HealpixMap.read(source, file.request(), wanted, within))
        .recordedIn(inputs);
  }

  /** Counts the file as an input, and passes on the doubts about its header. */
  LoadedMap recordedIn(Inputs inputs) {
    inputs.add(file.location());
    HealpixMap map = first();
    map.description().warnings().forEach(inputs::warn);
    new Declarations(file, inputs)
        .checkOrdering(map.description().headerOrdering(), map.ordering());
    return this;
  }

  /** Reads a column for each Stokes parameter. */
  public static LoadedMap read(MapFile file, StokesChoice stokes, Inputs inputs) {
    return read(file, wanted(file, stokes, stokes.parameters()), Footprint::wholeSky, inputs);
  }

  /** The columns of some of the Stokes parameters that a file's {@code columns} stand for. */
  static List<Wanted> wanted(MapFile file, StokesChoice listed, List<Stokes> needed) {
    return needed.stream()
        .map(
            stokes ->
                new Wanted(
                    component(stokes),
                    file.columns().isEmpty()
                        ? null
                        : file.columns().get(listed.parameters().indexOf(stokes)),
                    false))
        .toList();
  }

  static Component component(Stokes stokes) {
    return Component.valueOf(stokes.name());
  }

  public HealpixMap of(Stokes stokes) {
    return Objects.requireNonNull(columns.get(component(stokes)));
  }

  /** Any of the columns tells what they share. */
  public HealpixMap first() {
    return columns.values().iterator().next();
  }

  public Healpix grid() {
    return first().grid();
  }

  public Optional<Frame> frame() {
    return file.frame() != null ? Optional.of(file.frame()) : first().description().frame();
  }

  MapUnit unit(HealpixMap column, MapUnit.Form expected, Inputs inputs) {
    return new Declarations(file, inputs).unit(Declarations.Header.of(column), expected);
  }

  /** Empty if no column that was read changes sign with U. */
  Optional<PolarizationConvention> convention(Inputs inputs) {
    return columns.keySet().stream()
        .filter(Component::isOddInU)
        .findAny()
        .map(odd -> new Declarations(file, inputs).convention(first().description().convention()));
  }

  /** The start of a note on how the file was read. */
  String describe() {
    List<String> labels =
        columns.values().stream().map(map -> map.description().column()).distinct().toList();
    int hdu = first().description().hdu();
    return "%s: %s, %s%s %s, Nside %s, %s, %s"
        .formatted(
            file.key(),
            Inputs.fileName(file.location()),
            hdu > 1 ? "HDU " + hdu + ", " : "",
            labels.size() > 1 ? "columns" : "column",
            String.join(", ", labels),
            grid().nside(),
            first().ordering(),
            frame().map(Frame::toString).orElse("frame not stated"));
  }

  /** The same, with the units and any convention. */
  String describe(Collection<MapUnit> units, Optional<PolarizationConvention> convention) {
    List<String> parts = new ArrayList<>(List.of(describe()));
    units.stream().distinct().forEach(unit -> parts.add(unit.toString()));
    convention.ifPresent(known -> parts.add(known.name()));
    return String.join(", ", parts);
  }
}
