package org.skylike.core.data;

import java.util.List;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.sphere.Coverage;
import org.skylike.core.sphere.Healpix;

/**
 * What the memory of a run depends on. Headers and masks tell it before any map is read.
 *
 * @param spins as {@link DataLayout#coverage}
 * @param multipoles how many of the templates are monopoles and dipoles
 * @param givenTemplates how many others there are
 * @param modelBytes the heap that the noise and the templates take
 * @param noiseTerms whether any noise ties values together
 */
public record RunSize(
    List<List<Coverage>> spins,
    int lmax,
    int multipoles,
    int givenTemplates,
    long modelBytes,
    boolean noiseTerms) {

  public static RunSize of(Observation observation) {
    Templates templates = observation.templates();
    return new RunSize(
        observation.layout().coverage(),
        observation.lmax(),
        templates.count() - templates.given(),
        templates.given(),
        observation.noise().bytes() + templates.bytes(),
        !observation.noise().terms().isEmpty());
  }

  public Healpix grid() {
    return spins.get(0).get(0).grid();
  }

  public int fields() {
    return spins.stream().mapToInt(List::size).sum();
  }

  public long values() {
    return valuesOf(spins);
  }

  /** The values as far as the last temperature, beyond which monopoles and dipoles never reach. */
  public long valuesToLastTemperature() {
    int end = spins.size();
    while (end > 0 && spins.get(end - 1).size() > 1) {
      end--;
    }
    return valuesOf(spins.subList(0, end));
  }

  /** The heap that the {@link Observation} takes. */
  public long observationBytes() {
    return (Integer.BYTES + Double.BYTES) * values() + modelBytes;
  }

  private static long valuesOf(List<List<Coverage>> spins) {
    return spins.stream().flatMap(List::stream).mapToLong(Coverage::pixels).sum();
  }
}
