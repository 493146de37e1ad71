package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.skylike.core.io.Component;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.HealpixMap.Wanted;
import org.skylike.core.io.MapUnit;
import org.skylike.core.io.PolarizationConvention;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.core.linalg.SmallMatrices;
import org.skylike.core.noise.BlockNoise;
import org.skylike.core.noise.NoiseModel;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.StokesChoice;

/** Noise from a map of the covariance of I, Q and U in each pixel, or of its inverse. */
final class NoiseBlocks implements PixelNoise {
  private static final int ORDER = Stokes.values().length;
  private static final SmallMatrices BLOCKS = new SmallMatrices(ORDER);

  /** The upper triangle by rows, as {@code columns} lists it. */
  private static final List<Component> ELEMENTS =
      List.of(Component.I, Component.IQ, Component.IU, Component.Q, Component.QU, Component.U);

  private final NoiseSection.Blocks section;

  /** By row and column, in µK² or µK⁻² and COSMO; zero where the file has no such column. */
  private final IntToDoubleFunction[] elements = new IntToDoubleFunction[ORDER * ORDER];

  NoiseBlocks(NoiseSection.Blocks section, StokesChoice stokes, SkyMaps maps, Inputs inputs) {
    this.section = section;
    LoadedMap loaded = maps.read(section.file(), wanted(section, stokes));
    // I alone does not depend on the sign of U.
    Optional<PolarizationConvention> convention =
        stokes.polarization()
                && loaded.columns().keySet().stream()
                    .anyMatch(element -> element.isOddInU() && element.isOffDiagonal())
            ? loaded.convention(inputs)
            : Optional.empty();
    Arrays.fill(elements, (IntToDoubleFunction) pixel -> 0);
    List<MapUnit> units = new ArrayList<>();
    for (int at = 0; at < elements.length; at++) {
      Stokes row = Stokes.ALL.get(at / ORDER);
      Stokes column = Stokes.ALL.get(at % ORDER);
      Component element = element(row, column);
      HealpixMap map = loaded.columns().get(element);
      if (map != null) {
        int sign =
            element.isOffDiagonal() && element.isOddInU()
                ? convention.map(PolarizationConvention::signOfU).orElse(1)
                : 1;
        double factor =
            sign
                * (section.sigma0() != null
                    ? 1 / (sigma0(row) * sigma0(column))
                    : unitFactor(loaded, map, units, inputs));
        elements[at] = pixel -> map.value(pixel) * factor;
      }
    }
    inputs.note(
        loaded.describe(units, convention)
            + (section.inverse() ? ", an inverse" : "")
            + (section.sigma0() == null ? "" : ", sigma0 " + section.sigma0() + " uK"));
    if (stokes.polarization() && !loaded.columns().containsKey(Component.QU)) {
      inputs.warn(
          section.file().location()
              + ": no column is named QU, so the noise of Q and U is taken as independent. Set `columns` if it is there, or use `variance_map`.");
    }
  }

  private double unitFactor(LoadedMap loaded, HealpixMap map, List<MapUnit> units, Inputs inputs) {
    MapUnit unit =
        loaded.unit(
            map, section.inverse() ? MapUnit.Form.INVERSE_VARIANCE : MapUnit.Form.VARIANCE, inputs);
    units.add(unit);
    return unit.factor(map.grid());
  }

  /** That of a parameter which is not fitted has no effect on the others. */
  private double sigma0(Stokes stokes) {
    double level = Objects.requireNonNull(section.sigma0()).of(stokes);
    return level > 0 ? level : 1;
  }

  /** An inverse is read whole, because the part of its inverse is not the inverse of its part. */
  static List<Wanted> wanted(NoiseSection.Blocks section, StokesChoice stokes) {
    List<Component> fitted = stokes.parameters().stream().map(LoadedMap::component).toList();
    List<Component> among =
        ELEMENTS.stream()
            .filter(
                element ->
                    fitted.stream()
                        .anyMatch(
                            a -> fitted.stream().anyMatch(b -> Component.of(a, b) == element)))
            .toList();
    List<String> columns = section.file().columns();
    List<Component> listed = columns.size() == ELEMENTS.size() ? ELEMENTS : among;
    boolean whole =
        section.inverse()
            && section.file().request().column() == null
            && (columns.isEmpty() || columns.size() == ELEMENTS.size());
    return (whole ? ELEMENTS : among)
        .stream()
            .map(
                element ->
                    new Wanted(
                        element,
                        columns.isEmpty() ? null : columns.get(listed.indexOf(element)),
                        !fitted.contains(element)))
            .toList();
  }

  private static Component element(Stokes row, Stokes column) {
    return Component.of(LoadedMap.component(row), LoadedMap.component(column));
  }

  @Override
  public IntPredicate observed(Stokes stokes) {
    IntToDoubleFunction diagonal = elements[stokes.index() * (ORDER + 1)];
    return pixel -> Math.abs(diagonal.applyAsDouble(pixel)) > 0;
  }

  @Override
  public OnValues over(DataLayout layout) {
    // The term asks for a pixel's entries one after another, so each block is worked out once.
    Map<Integer, double[]> latest = new HashMap<>();
    BlockNoise.Blocks blocks =
        (first, second, pixel) -> {
          if (!latest.containsKey(pixel)) {
            latest.clear();
          }
          return latest
              .computeIfAbsent(pixel, any -> covariance(pixel, used(layout, pixel)))[
              first.stokes().index() * ORDER + second.stokes().index()];
        };
    return OnValues.of(
        NoiseModel.independent(new double[layout.size()]).plus(new BlockNoise(layout, blocks)),
        blocks);
  }

  private static boolean[] used(DataLayout layout, int pixel) {
    boolean[] used = new boolean[ORDER];
    for (Segment segment : layout.segments()) {
      used[segment.stokes().index()] = Arrays.binarySearch(segment.pixels().indices(), pixel) >= 0;
    }
    return used;
  }

  /** The block of a pixel in µK². Only the rows and columns in use mean anything. */
  private double[] covariance(int pixel, boolean[] used) {
    boolean[] read = used.clone();
    // In an inverse, what is not fitted counts if it is tied to what is, even through a third.
    for (int step = 0; section.inverse() && step < 2 * elements.length; step++) {
      int at = step % elements.length;
      read[at / ORDER] =
          read[at / ORDER] || (read[at % ORDER] && Math.abs(elements[at].applyAsDouble(pixel)) > 0);
    }
    double[] block = BLOCKS.identity();
    for (int at = 0; at < block.length; at++) {
      if (read[at / ORDER] && read[at % ORDER]) {
        block[at] = elements[at].applyAsDouble(pixel);
      }
    }
    if (!BLOCKS.isPositiveDefinite(block)) {
      throw section
          .file()
          .refusal(
              "the %s is not positive definite at RING pixel %s, which is in use: %s. Check the columns; if they are right, mask such pixels, whose scans cannot tell I, Q and U apart."
                  .formatted(
                      section.inverse() ? "inverse covariance" : "covariance",
                      pixel,
                      describe(block, read)));
    }
    if (!section.inverse()) {
      return block;
    }
    double[] root = BLOCKS.inverseOfLower(BLOCKS.cholesky(block));
    return BLOCKS.product(BLOCKS.transposed(root), root);
  }

  private String describe(double[] block, boolean[] read) {
    return IntStream.range(0, block.length)
        .filter(at -> at / ORDER <= at % ORDER && read[at / ORDER] && read[at % ORDER])
        .mapToObj(
            at ->
                Stokes.ALL.get(at / ORDER).name()
                    + Stokes.ALL.get(at % ORDER)
                    + " = "
                    + Inputs.rounded(block[at]))
        .collect(Collectors.joining(", ", "", section.inverse() ? " uK^-2" : " uK^2"));
  }
}
