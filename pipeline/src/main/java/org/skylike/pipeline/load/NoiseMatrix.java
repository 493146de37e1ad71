package org.skylike.pipeline.load;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.MapUnit;
import org.skylike.core.io.MatrixFile;
import org.skylike.core.io.Memory;
import org.skylike.core.io.Ordering;
import org.skylike.core.io.PolarizationConvention;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.linalg.DenseMatrix;
import org.skylike.core.noise.MatrixNoise;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.StokesChoice;

/**
 * Noise from a dense covariance over every pixel of the sphere, or from its inverse. The file is
 * read twice: for the rows that were observed, and then for those that are needed.
 */
final class NoiseMatrix implements PixelNoise {
  /** What messages call it. */
  static final String SUBJECT = "the matrix";

  /** What single precision may leave of A − Aᵀ along a row, with the diagonal scaled to 1. */
  private static final double ASYMMETRY = 1e-3;

  /** A value's variance over that which is left when all the others are known. */
  private static final double SINGULAR = 1e11;

  /** The share of the sky that the map and the matrix may each have alone. */
  private static final double MISMATCH = 0.03;

  private final NoiseSection.Matrix section;
  private final StokesChoice stokes;
  private final MatrixFile file;
  private final Healpix grid;
  private final Ordering ordering;
  private final double unitFactor;
  private final int signOfU;
  private final double[] diagonal;
  private final BitSet observedRows = new BitSet();

  NoiseMatrix(NoiseSection.Matrix section, StokesChoice stokes, SkyMaps maps, Inputs inputs) {
    this.section = section;
    this.stokes = stokes;
    MapFile keys = section.file();
    file = MatrixFile.open(inputs.source(keys.location()), keys.request().hdu());
    file.warnings().forEach(inputs::warn);
    grid = gridOf(file, stokes, maps);
    Optional.ofNullable(keys.frame())
        .or(file::frame)
        .ifPresent(frame -> maps.requireFrame(frame, keys.location()));
    Declarations declarations = new Declarations(keys, inputs);
    ordering = file.ordering(keys.request().ordering(), grid);
    declarations.checkOrdering(Ordering.parse(file.headerOrdering()), ordering);
    MapUnit unit =
        declarations.unit(
            new Declarations.Header(SUBJECT, "", file.unit(), file.antenna()),
            section.inverse() ? MapUnit.Form.INVERSE_VARIANCE : MapUnit.Form.VARIANCE);
    unitFactor = unit.factor(grid);
    PolarizationConvention convention =
        stokes.polarization()
            ? declarations.convention(file.convention())
            : PolarizationConvention.COSMO;
    signOfU = convention.signOfU();
    diagonal = new double[file.size()];
    file.forEachRow(this::survey);
    inputs.note(
        "%s: %s, %s rows, of which %s observed, %s, %s%s%s"
            .formatted(
                keys.key(),
                Inputs.fileName(keys.location()),
                file.size(),
                observedRows.cardinality(),
                ordering,
                unit,
                stokes.polarization() ? ", " + convention : "",
                section.inverse() ? ", an inverse" : ""));
  }

  private static Healpix gridOf(MatrixFile file, StokesChoice stokes, SkyMaps maps) {
    int count = stokes.parameters().size();
    Healpix grid =
        maps.grid()
            .orElseGet(
                () ->
                    new Healpix(
                        (int) Math.max(1, Math.round(Math.sqrt(file.size() / (12.0 * count))))));
    if (file.size() != (long) count * grid.pixelCount()) {
      throw file.source()
          .refusal(
              "its size is %s by %1$s, but %s at Nside %s needs %s by %4$s: a row for each Stokes parameter that is fitted, at every pixel of the sphere. Check `map.stokes` and the Nside, and fill the rows of masked pixels with zeros."
                  .formatted(file.size(), stokes, grid.nside(), (long) count * grid.pixelCount()));
    }
    maps.requireGrid(grid, file.source().name());
    return grid;
  }

  private void survey(double[] row, int number) {
    double own = row[number];
    diagonal[number] = own;
    boolean unseen = !Double.isFinite(own) || own < HealpixMap.UNSEEN / 2;
    observedRows.set(
        number, !unseen && (own != 0 || Arrays.stream(row).anyMatch(value -> Math.abs(value) > 0)));
  }

  @Override
  public IntPredicate observed(Stokes parameter) {
    return pixel -> observedRows.get(rowOf(parameter, pixel));
  }

  /** In the wrong order, the gaps of a matrix miss those of the map. */
  @Override
  public void compareWith(PixelValues map, Inputs inputs) {
    Stokes first = stokes.parameters().get(0);
    IntPredicate inMap = map.present(first);
    IntPredicate inMatrix = observed(first);
    long onlyMap =
        IntStream.range(0, grid.pixelCount()).filter(inMap.and(inMatrix.negate())).count();
    long onlyMatrix =
        IntStream.range(0, grid.pixelCount()).filter(inMatrix.and(inMap.negate())).count();
    if (Math.min(onlyMap, onlyMatrix) > MISMATCH * grid.pixelCount()) {
      inputs.warn(
          "%s: it lacks %s pixels that the map has, and has %s that the map lacks. A likely cause is that `%s.ordering` is not %s."
              .formatted(
                  file.source().name(), onlyMap, onlyMatrix, section.file().key(), ordering));
    }
  }

  @Override
  public OnValues over(DataLayout layout) {
    int[] used =
        layout.segments().stream()
            .flatMapToInt(
                segment ->
                    Arrays.stream(segment.pixels().indices())
                        .map(pixel -> rowOf(segment.stokes(), pixel)))
            .toArray();
    // Masking an inverse would treat the masked values as known, so all of it is inverted.
    int[] rows = section.inverse() ? observedRows.stream().toArray() : used;
    Memory.require(
        file.source(),
        Double.BYTES * ((long) rows.length * rows.length + 2L * used.length * used.length));
    double[][] covariance = new double[used.length][];
    try (DenseMatrix matrix = read(rows)) {
      if (section.inverse()) {
        requirePositive(DenseMatrix.onThreads(1, matrix::invert), rows);
      }
      int[] places =
          section.inverse()
              ? Arrays.stream(used).map(row -> Arrays.binarySearch(rows, row)).toArray()
              : IntStream.range(0, used.length).toArray();
      for (int i = 0; i < used.length; i++) {
        double[] column = matrix.column(places[i]);
        covariance[i] = Arrays.stream(places).mapToDouble(place -> column[place]).toArray();
      }
    }
    // The upper triangle is the one that LAPACK works on.
    for (int i = 0; i < used.length; i++) {
      for (int j = 0; j < i; j++) {
        double upper =
            !section.inverse() || used[j] < used[i] ? covariance[i][j] : covariance[j][i];
        covariance[i][j] = upper;
        covariance[j][i] = upper;
      }
    }
    double[] variance =
        IntStream.range(0, used.length).mapToDouble(i -> covariance[i][i]).toArray();
    for (int i = 0; section.inverse() && i < used.length; i++) {
      // Rounding may leave a singular matrix just positive, and its inverse is then noise.
      if (variance[i] * diagonal[used[i]] * unitFactor > SINGULAR) {
        requirePositive(i, used);
      }
    }
    return new OnValues(
        variance,
        added -> model(plus(covariance, added), used),
        null,
        added -> plus(covariance, added));
  }

  private static double[][] plus(double[][] covariance, double[] added) {
    double[][] rows = covariance;
    if (Arrays.stream(added).anyMatch(variance -> variance > 0)) {
      rows = Arrays.stream(covariance).map(double[]::clone).toArray(double[][]::new);
      for (int i = 0; i < rows.length; i++) {
        rows[i][i] += added[i];
      }
    }
    return rows;
  }

  private NoiseModel model(double[][] rows, int[] used) {
    if (!section.inverse()) {
      try (DenseMatrix matrix =
          DenseMatrix.ofColumns(used.length, used.length, List.of(rows)::get)) {
        requirePositive(DenseMatrix.onThreads(1, matrix::factor), used);
      }
    }
    return NoiseModel.independent(new double[used.length]).plus(new MatrixNoise(0, rows));
  }

  /** Some rows and the same columns, in µK² or µK⁻² and COSMO. */
  private DenseMatrix read(int[] rows) {
    int[] places = new int[file.size()];
    Arrays.fill(places, -1);
    double[] signs = new double[rows.length];
    double[] probe = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      places[rows[i]] = i;
      signs[i] = stokesOf(rows[i]) == Stokes.U ? signOfU : 1;
      if (!(diagonal[rows[i]] > 0)) {
        requirePositive(i, rows);
      }
      probe[i] = Math.sin(1 + i * (double) i) / Math.sqrt(diagonal[rows[i]]);
    }
    // (A − Aᵀ) times one vector shows an asymmetry without a second copy of A.
    double[] skew = new double[rows.length];
    double[] kept = new double[rows.length];
    DenseMatrix matrix = new DenseMatrix(rows.length, rows.length);
    file.forEachRow(
        (row, number) -> {
          int i = places[number];
          for (int j = 0; i >= 0 && j < rows.length; j++) {
            double value = row[rows[j]];
            if (!Double.isFinite(value)) {
              throw file.source()
                  .refusal(
                      "the entry between %s and %s is %s."
                          .formatted(name(number), name(rows[j]), value));
            }
            skew[i] += value * probe[j];
            skew[j] -= value * probe[i];
            kept[j] = value * unitFactor * signs[i] * signs[j];
          }
          if (i >= 0) {
            matrix.setColumn(i, kept, rows.length);
          }
        });
    for (int i = 0; i < rows.length; i++) {
      if (Math.abs(skew[i]) > ASYMMETRY * Math.sqrt(diagonal[rows[i]])) {
        throw file.source()
            .refusal(
                "it is not symmetric in the row of %s. Store the whole covariance, not a triangle or a Cholesky factor."
                    .formatted(name(rows[i])));
      }
    }
    return matrix;
  }

  /** Refuses the row at a place, unless that is −1. */
  private void requirePositive(int place, int[] rows) {
    if (place >= 0) {
      throw file.source()
          .refusal(
              "it is not positive definite, first at %s. %s"
                  .formatted(
                      name(rows[place]),
                      section.inverse()
                          ? "An inverse from which templates were projected is singular: give the one from before that, and list them under `marginalize`."
                          : "The noise of a smoothed map is singular: set `noise.add_rms` to make it regular."));
    }
  }

  private int rowOf(Stokes parameter, int pixel) {
    return stokes.parameters().indexOf(parameter) * grid.pixelCount()
        + (ordering == Ordering.NESTED ? grid.ringToNested(pixel) : pixel);
  }

  private Stokes stokesOf(int row) {
    return stokes.parameters().get(row / grid.pixelCount());
  }

  private String name(int row) {
    return "%s of %s pixel %s".formatted(stokesOf(row), ordering, row % grid.pixelCount());
  }
}
