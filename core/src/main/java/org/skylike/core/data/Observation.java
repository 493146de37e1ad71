package org.skylike.core.data;

import java.util.List;
import java.util.Optional;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Frame;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.Windows;
import org.skylike.core.sphere.PixelSet;

/**
 * Maps with all that the likelihood needs to know about how they were observed. The arrays are
 * shared, so never modified.
 *
 * @param values in µK, as the layout orders them
 * @param templates the modes that are projected out
 * @param frame that of the maps, if any of their files states it
 */
public record Observation(
    DataLayout layout,
    double[] values,
    NoiseModel noise,
    Windows windows,
    Templates templates,
    Optional<Frame> frame) {

  public Observation {
    if (values.length != layout.size()
        || noise.independent().length != layout.size()
        || windows.byField().size() != layout.fields()) {
      throw new IllegalArgumentException("The maps, noise and windows must match the layout");
    }
  }

  /** Maps in no stated frame. */
  public Observation(
      DataLayout layout, double[] values, NoiseModel noise, Windows windows, Templates templates) {
    this(layout, values, noise, windows, templates, Optional.empty());
  }

  /**
   * One temperature map with white noise.
   *
   * @param variance in µK², over the pixels
   * @param window b_ℓ w_ℓ for ℓ from 0 to lmax
   */
  public static Observation temperature(
      PixelSet pixels, double[] map, double[] variance, double[] window, Templates templates) {
    return new Observation(
        DataLayout.temperature(pixels),
        map,
        NoiseModel.independent(variance),
        new Windows(List.of(window)),
        templates);
  }

  /** Other maps, observed in the same way. */
  public Observation withValues(double[] other) {
    return new Observation(layout, other, noise, windows, templates, frame);
  }

  public int lmax() {
    return windows.lmax();
  }

  /** The number of values. */
  public int size() {
    return layout.size();
  }

  /** The expected χ² of a map that the model describes. */
  public int degreesOfFreedom() {
    return size() - templates.count();
  }

  /**
   * Refuses anything but one temperature map with independent noise.
   *
   * @param method the name of what cannot do more, for the message
   */
  public void requirePlainTemperature(String method, String instead) {
    if (layout.fields() > 1 || !noise.terms().isEmpty()) {
      throw new BadInputException(
          "%s serves one temperature map with white noise, and this run has %s. Use %s."
              .formatted(
                  method,
                  layout.isPolarized()
                      ? "polarisation"
                      : layout.fields() > 1 ? "several maps" : "correlated noise",
                  instead));
    }
  }
}
