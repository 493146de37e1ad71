package org.skylike.pipeline.run;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.skylike.core.layout.Stokes;
import org.skylike.core.model.Spectrum;

/** The Stokes parameters that are fitted in a map. */
public enum StokesChoice {
  I(Stokes.I),
  QU(Stokes.Q, Stokes.U),
  IQU(Stokes.I, Stokes.Q, Stokes.U);

  private final Stokes first;
  private final int count;

  StokesChoice(Stokes... parameters) {
    first = parameters[0];
    count = parameters.length;
  }

  /** I if the setting is absent. T may stand for I. */
  public static StokesChoice parse(Setting stokes) {
    return stokes.isPresent() ? stokes.parsed(StokesChoice::named, "I, QU or IQU") : I;
  }

  private static Optional<StokesChoice> named(String text) {
    String name = text.toUpperCase(Locale.ROOT).replace('T', 'I');
    return Arrays.stream(values()).filter(choice -> choice.name().equals(name)).findFirst();
  }

  public List<Stokes> parameters() {
    return Stokes.ALL.subList(first.index(), first.index() + count);
  }

  public boolean temperature() {
    return this != QU;
  }

  public boolean polarization() {
    return this != I;
  }

  /** What the columns of such a map are called when it is written. */
  public List<String> columnNames() {
    return polarization()
        ? parameters().stream().map(stokes -> stokes + "_STOKES").toList()
        : List.of("TEMPERATURE");
  }

  /** The spectra that such a map measures. */
  public Set<Spectrum> spectra() {
    return Spectrum.measuredBy(temperature(), polarization());
  }
}
