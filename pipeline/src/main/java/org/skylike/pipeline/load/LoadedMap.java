package org.skylike.pipeline.load;

import java.util.Optional;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Frame;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.MapRole;
import org.skylike.core.io.TemperatureUnit;
import org.skylike.pipeline.run.MapFile;

/** A map that has been read, with what the run file says about it. */
public record LoadedMap(MapFile file, HealpixMap map) {
  public static LoadedMap read(MapFile file, Inputs inputs) {
    HealpixMap map = HealpixMap.read(inputs.source(file.location()), file.request());
    map.description()
        .headerOrdering()
        .filter(stated -> stated != map.ordering())
        .ifPresent(
            stated ->
                inputs.warn(
                    "%s: the header says %s, but `%s.ordering` has it read as %s."
                        .formatted(file.location(), stated, file.key(), map.ordering())));
    return new LoadedMap(file, map);
  }

  public Optional<Frame> frame() {
    return file.frame() != null ? Optional.of(file.frame()) : map.description().frame();
  }

  /** The unit of a sky, rms or variance map, from the run file or else the header. */
  TemperatureUnit unit(Inputs inputs) {
    boolean squared = file.request().role() == MapRole.VARIANCE;
    String spelled = map.description().unit();
    Optional<TemperatureUnit> stated = TemperatureUnit.parse(spelled);
    if (file.unit() != null) {
      TemperatureUnit given = file.unit().withSquare(squared);
      if (!TemperatureUnit.isUnstated(spelled) && !stated.equals(Optional.of(given))) {
        inputs.warn(
            "%s: the header's unit is '%s', but `%s.unit` has it read as %s."
                .formatted(file.location(), spelled, file.key(), given));
      }
      return given;
    }
    String fix = "add `unit: K`, `mK` or `uK` to `" + file.key() + "`.";
    if (TemperatureUnit.isUnstated(spelled)) {
      throw refusal(
          "the header gives no unit for column " + map.description().column() + ": " + fix);
    }
    if (stated.isEmpty()) {
      throw refusal(
          "the unit '"
              + spelled
              + "' is not a thermodynamic (CMB) temperature. Convert the map; or, if the header is wrong, "
              + fix);
    }
    if (stated.get().squared() != squared) {
      throw refusal(
          "the unit '%s' is that of %s, which `%s` is not. Check the column and the choice of rms_map or variance_map; or, if the header is wrong, %s"
              .formatted(
                  spelled, squared ? "a temperature or an rms" : "a variance", file.key(), fix));
    }
    return stated.get();
  }

  /** The start of a note on how the file was read. */
  String describe() {
    return "%s: %s, column %s, Nside %s, %s, %s"
        .formatted(
            file.key(),
            Inputs.fileName(file.location()),
            map.description().column(),
            map.grid().nside(),
            map.ordering(),
            frame().map(Frame::toString).orElse("frame not stated"));
  }

  BadInputException refusal(String problem) {
    return file.refusal(problem);
  }
}
