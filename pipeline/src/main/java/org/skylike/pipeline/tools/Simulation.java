package org.skylike.pipeline.tools;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.MapRole;
import org.skylike.core.io.MapUnit;
import org.skylike.core.io.MapWriter;
import org.skylike.core.io.Ordering;
import org.skylike.core.io.PolarizationConvention;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.files.OutputFile;
import org.skylike.pipeline.load.ChannelSetup;
import org.skylike.pipeline.load.Inputs;
import org.skylike.pipeline.load.ObservedSky;
import org.skylike.pipeline.load.Purpose;
import org.skylike.pipeline.load.Setup;
import org.skylike.pipeline.run.ChannelSection;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.RunFile;
import org.skylike.pipeline.run.Sections;
import org.skylike.pipeline.run.Setting;
import org.skylike.pipeline.run.StokesChoice;

/**
 * Draws maps from a run's model, beam and noise, on the pixels that the run uses. The run's map
 * need not exist. Noise from {@code add_rms} is left out, because a fit adds it.
 */
public final class Simulation {
  private static final String CREATOR = "skylike simulate";

  /** A fit's own realizations count from 0, and its data are −1. */
  public static final int SKY_INDEX = -2;

  private final RunFile runFile;
  private final Sections run;
  private final Inputs inputs = new Inputs();
  private final Setup setup;

  /** Reads the run's files. */
  public Simulation(RunFile file) {
    this(file, Purpose.SIMULATE);
  }

  /** The same, for skies that this JVM may also have to solve. */
  public Simulation(RunFile file, Purpose purpose) {
    runFile = file;
    run = file.sections();
    setup = Setup.read(run, ObservedSky::hasMapFile, purpose, inputs);
    for (ChannelSection channel : run.channels()) {
      if (channel.map() != null && !ObservedSky.hasMapFile(channel)) {
        inputs.note(
            channel.key("map")
                + ": "
                + channel.map().location()
                + " does not exist, so it drops no pixels");
      }
    }
  }

  public RunFile file() {
    return runFile;
  }

  public ParameterSpace parameters() {
    return setup.space();
  }

  /** The run's problem with a blank map. Its noise includes {@code add_rms}. */
  public FitProblem blankProblem() {
    Observation observed = setup.observation(true);
    Observation blank = observed.withValues(new double[observed.size()]);
    return new FitProblem(blank, setup.space(), run.settings(), List.of());
  }

  /** The SHA-256 of every input file, by location. */
  public Map<String, String> checksums() {
    return inputs.checksums();
  }

  /** The run's {@code method.seed}. */
  public long seed() {
    return run.settings().seed();
  }

  /** What was understood, in a few lines. */
  public List<String> notes() {
    return inputs.notes();
  }

  public List<String> warnings() {
    return inputs.warnings();
  }

  /**
   * Draws one sky, and writes each map of it in the unit, ordering, convention and columns that its
   * {@code map} names.
   *
   * @param values of all the model's parameters
   * @param location a file; for a run with channels, the folder that gets NAME.fits for each
   * @param overwrite whether to replace a file, other than an earlier simulation that is no input
   * @return the {@code --set} values with which the run fits this map
   */
  public List<String> write(double[] values, long seed, String location, boolean overwrite) {
    List<OutputFile> outputs =
        run.channels().stream().map(channel -> outputOf(channel, location)).toList();
    for (int i = 0; i < outputs.size(); i++) {
      protect(outputs.get(i), run.channels().get(i).map(), overwrite);
    }
    Observation observation = setup.observation(false);
    Covariance covariance = Covariance.of(observation, setup.space().model(), values);
    double[] map = Realizations.draw(observation, covariance, seed, SKY_INDEX);
    if (!Arrays.stream(map).allMatch(Double::isFinite)) {
      throw run.refusal("the model's spectrum is not finite at these parameters. Choose others.");
    }
    List<String> settings = new ArrayList<>();
    int first = 0;
    for (int i = 0; i < outputs.size(); i++) {
      ChannelSetup channel = setup.channels().get(i);
      int end = first + channel.sky().layout().size();
      writeMap(channel, Arrays.copyOfRange(map, first, end), outputs.get(i), history(values, seed))
          .forEach(setting -> settings.add(channel.section().key(setting)));
      first = end;
    }
    return settings;
  }

  private OutputFile outputOf(ChannelSection channel, String location) {
    if (!run.hasChannels()) {
      return OutputFile.at(location);
    }
    if (location.matches("(?i).*\\.fits(\\.gz)?")) {
      throw run.refusal(
          "it lists `channels`, so --output must name a folder, which gets a map for each.");
    }
    return OutputFile.at(Locations.resolve(Locations.absolute(location), channel.name() + ".fits"));
  }

  /** Gives the settings with which the channel reads it. */
  private List<String> writeMap(
      ChannelSetup channel, double[] map, OutputFile output, List<String> history) {
    StokesChoice stokes = channel.section().stokes();
    MapFile file =
        Objects.requireNonNullElseGet(
            channel.section().map(),
            () -> MapFile.parse(Setting.ofFile(output.location(), List.of()), MapRole.SKY));
    HealpixMap.Request request = file.request();
    MapUnit unit = file.unitIn(channel.channel().bandpass()).orElse(MapUnit.MICROKELVIN);
    PolarizationConvention convention =
        Objects.requireNonNullElse(file.convention(), PolarizationConvention.COSMO);
    DataLayout layout = channel.sky().layout();
    for (Segment segment : layout.segments()) {
      double size = unit.microkelvin() * (segment.stokes() == Stokes.U ? convention.signOfU() : 1);
      for (int value = segment.first(); value < segment.end(); value++) {
        map[value] /= size;
      }
    }
    boolean numbered = file.columns().stream().anyMatch(Simulation::isNumber);
    List<String> columns =
        !file.columns().isEmpty() && !numbered
            ? file.columns()
            : stokes.polarization()
                ? stokes.columnNames()
                : List.of(nameOr(request.column(), "TEMPERATURE"));
    MapWriter writer =
        new MapWriter(
            CREATOR,
            nameOr(request.hdu(), "SKY"),
            columns,
            Objects.requireNonNullElse(file.bandUnit(), unit.toString()),
            Objects.requireNonNullElse(request.ordering(), Ordering.RING),
            setup.frame(),
            Optional.of(convention).filter(any -> stokes.polarization()),
            history);
    output.write(
        out -> writer.write(out, layout.segments().stream().map(Segment::pixels).toList(), map));
    List<String> settings = new ArrayList<>(List.of("map.file=" + output.location()));
    if (isNumber(request.column())) {
      settings.add("map.column=null");
    }
    if (numbered) {
      settings.add("map.columns=null");
    }
    if (isNumber(request.hdu())) {
      settings.add("map.hdu=null");
    }
    return settings;
  }

  private void protect(OutputFile output, @Nullable MapFile map, boolean overwrite) {
    if (!output.exists()) {
      return;
    }
    boolean isMap = map != null && output.isAmong(List.of(map.location()));
    List<String> others = new ArrayList<>(inputs.reads());
    others.add(run.location());
    if (map != null) {
      others.remove(map.location());
    }
    if (output.isAmong(others)) {
      throw output.refusal(
          "this is an input of the run, and not only its map. Choose another --output.");
    }
    if (!overwrite && (isMap || !isSimulation(output))) {
      throw output.refusal(
          (isMap ? "this is the run's own map" : "the file exists")
              + ". Choose another --output, or replace it with --overwrite.");
    }
  }

  private static boolean isSimulation(OutputFile output) {
    try {
      return MapWriter.creatorOf(Locations.source(output.location())).equals(CREATOR);
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  private List<String> history(double[] values, long seed) {
    List<String> lines = new ArrayList<>(List.of("seed = " + seed, "lmax = " + setup.lmax()));
    for (int i = 0; i < values.length; i++) {
      lines.add(setup.space().model().parameters().get(i).name() + " = " + values[i]);
    }
    return lines;
  }

  private static String nameOr(@Nullable String wanted, String standard) {
    return wanted == null || isNumber(wanted) ? standard : wanted;
  }

  private static boolean isNumber(@Nullable String text) {
    return text != null && text.matches("\\d+");
  }
}
