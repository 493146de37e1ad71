package org.skylike.core.model;

import static org.skylike.core.model.Spectrum.BB;
import static org.skylike.core.model.Spectrum.EE;
import static org.skylike.core.model.Spectrum.TE;
import static org.skylike.core.model.Spectrum.TT;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.skylike.core.BadInputException;
import org.skylike.core.linalg.Vectors;

/**
 * One part of the {@link LcdmModel}: polynomials for ln C_ℓ and for TE/√(TT·EE). Each spectrum has
 * its own in each range of multipoles, by the method and in the coordinates that cross-validate
 * best there.
 *
 * <p>Its resource is gzipped. For each range and then each spectrum it holds the ordinal of the
 * coordinates, if there is a choice, and a {@link PackedPolynomial}.
 */
@SuppressWarnings("EnumOrdinal") // The stored fit numbers its coordinates.
public final class LcdmFit {
  /** What is fitted to one set of samples, and stored in one resource. */
  public enum Part {
    /** TT of lensed scalars. */
    TEMPERATURE("lcdm.bin"),

    /** EE, BB and TE of lensed scalars. */
    POLARIZATION("lcdm-polarization.bin"),

    /** Tensors for r = 1, all at the standard logA. They do not depend on n_s. */
    TENSOR("lcdm-tensor.bin");

    private final String resource;

    Part(String resource) {
      this.resource = resource;
    }

    public String resource() {
      return resource;
    }

    public int lmax() {
      return this == TENSOR ? 600 : LcdmModel.MAX_LMAX;
    }

    public List<Spectrum> spectra() {
      return switch (this) {
        case TEMPERATURE -> List.of(TT);
        case POLARIZATION -> List.of(EE, BB, TE);
        case TENSOR -> List.of(TT, EE, BB, TE);
      };
    }

    /** The first multipole of each range, and one past the last. */
    private List<Integer> edges() {
      return switch (this) {
        case TEMPERATURE -> List.of(2, lmax() + 1);
        case POLARIZATION -> List.of(2, 8, 21, 41, 101, 601, 1501, lmax() + 1);
        case TENSOR -> List.of(2, 8, 21, 41, 201, lmax() + 1);
      };
    }

    private List<Integer> axes() {
      return this == TENSOR ? List.of(0, 1, 2, 5) : List.of(0, 1, 2, 3, 4, 5);
    }

    private List<LcdmCoordinates> coordinates() {
      return this == TEMPERATURE
          ? List.of(LcdmCoordinates.PLAIN)
          : List.of(LcdmCoordinates.values());
    }

    /** Rounding to this adds a tenth or less of the error that the fit has anyway. */
    private double step() {
      return this == TEMPERATURE ? 0x1p-20 : 0x1p-16;
    }
  }

  private record Piece(
      Spectrum spectrum, int first, LcdmCoordinates coordinates, PackedPolynomial fit) {}

  private final Part part;
  private final int lmax;
  private final List<Piece> pieces;

  private LcdmFit(Part part, int lmax, List<Piece> pieces) {
    this.part = part;
    this.lmax = lmax;
    this.pieces = pieces;
  }

  /** The built-in fit, which is zero beyond its end. */
  static LcdmFit builtIn(Part part, int lmax) {
    try (InputStream in = LcdmFit.class.getResourceAsStream(part.resource())) {
      return read(part, Objects.requireNonNull(in, part.resource()), lmax);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads what {@link #write} wrote, only as far as lmax needs. */
  static LcdmFit read(Part part, InputStream stream, int lmax) throws IOException {
    List<Piece> pieces = new ArrayList<>();
    List<Integer> edges = part.edges();
    try (var in = new DataInputStream(new BufferedInputStream(new GZIPInputStream(stream)))) {
      for (int i = 0; i + 1 < edges.size() && edges.get(i) <= lmax; i++) {
        int stored = edges.get(i + 1) - edges.get(i);
        int needed = Math.min(stored, lmax + 1 - edges.get(i));
        long unread = 0;
        for (Spectrum spectrum : part.spectra()) {
          in.skipNBytes(unread);
          LcdmCoordinates coordinates =
              part.coordinates().get(part.coordinates().size() > 1 ? in.readInt() : 0);
          var fit = PackedPolynomial.read(in, coordinates.box(part.axes()), needed, part.step());
          pieces.add(new Piece(spectrum, edges.get(i), coordinates, fit));
          unread = (stored - needed) * (fit.polynomial().degrees().length + 1L) * Integer.BYTES;
        }
      }
    }
    return new LcdmFit(part, lmax, pieces);
  }

  /**
   * Fits a part anew.
   *
   * @param table samples that fill the model's ranges, with its six parameters in its order
   */
  public static LcdmFit of(Part part, SpectrumTable table) {
    List<String> names = LcdmCoordinates.PARAMETERS.stream().map(ModelParameter::name).toList();
    int fewest = Interpolant.fewestScattered(names.size());
    if (!table.names().equals(names) || table.points().length < fewest) {
      throw new BadInputException(
          "The table has %s samples of %s; the lcdm model needs at least %s of %s."
              .formatted(table.points().length, table.names(), fewest, names));
    }
    Map<Spectrum, Samples> samples = new EnumMap<>(Spectrum.class);
    for (Spectrum spectrum : part.spectra()) {
      samples.put(spectrum, targets(table, spectrum));
    }
    List<Piece> pieces = new ArrayList<>();
    List<Integer> edges = part.edges();
    for (int i = 0; i + 1 < edges.size(); i++) {
      int first = edges.get(i);
      int end = edges.get(i + 1);
      samples.forEach(
          (spectrum, all) ->
              pieces.add(best(part, spectrum, first, all.slice(first - 2, end - 2))));
    }
    return new LcdmFit(part, part.lmax(), pieces);
  }

  /** Writes what belongs in the part's resource. */
  public void write(OutputStream stream) throws IOException {
    try (var out = new DataOutputStream(new BufferedOutputStream(new GZIPOutputStream(stream)))) {
      for (Piece piece : pieces) {
        if (part.coordinates().size() > 1) {
          out.writeInt(piece.coordinates().ordinal());
        }
        piece.fit().write(out);
      }
    }
  }

  /** The cross-validated relative error, indexed by ℓ. */
  public double[] error(Spectrum spectrum) {
    return Spectra.fromQuadrupole(joined(spectrum, piece -> piece.fit().error()));
  }

  /** The relative errors on other samples, by sample and ℓ. */
  public double[][] misses(SpectrumTable unseen, Spectrum spectrum) {
    Samples samples = targets(unseen, spectrum);
    double[][] misses = new double[samples.size()][];
    for (int i = 0; i < misses.length; i++) {
      double[] point = samples.points()[i];
      double[] miss = joined(spectrum, piece -> evaluate(piece, point));
      Vectors.addScaled(miss, -1, samples.values()[i]);
      misses[i] = Spectra.fromQuadrupole(miss);
    }
    return misses;
  }

  /** One spectrum in the form of {@link CorrelationForm}. */
  double[] decomposed(Spectrum spectrum, double[] values) {
    return joined(
        spectrum,
        piece ->
            spectrum.isCross()
                ? evaluate(piece, values)
                : Arrays.stream(evaluate(piece, values)).map(Math::exp).toArray());
  }

  /** The same for all of the wanted spectra that this part has. */
  Map<Spectrum, double[]> decomposed(Set<Spectrum> wanted, double[] values) {
    Map<Spectrum, double[]> parts = new EnumMap<>(Spectrum.class);
    part.spectra().stream()
        .filter(wanted::contains)
        .forEach(spectrum -> parts.put(spectrum, decomposed(spectrum, values)));
    return parts;
  }

  private double[] evaluate(Piece piece, double[] values) {
    return piece.fit().polynomial().apply(piece.coordinates().of(values, part.axes()));
  }

  private double[] joined(Spectrum spectrum, Function<Piece, double[]> values) {
    double[] joined = new double[lmax - 1];
    for (Piece piece : pieces) {
      if (piece.spectrum() == spectrum) {
        double[] some = values.apply(piece);
        System.arraycopy(some, 0, joined, piece.first() - 2, some.length);
      }
    }
    return joined;
  }

  private static Samples targets(SpectrumTable table, Spectrum spectrum) {
    Samples given = new Samples(table.points(), table.decomposed(spectrum));
    Samples targets = spectrum.isCross() ? given : given.logarithm();
    if (!table.present().contains(spectrum)
        || !Arrays.stream(targets.values())
            .flatMapToDouble(Arrays::stream)
            .allMatch(Double::isFinite)) {
      throw new BadInputException(
          "The lcdm model needs %s in every sample, and no power that is zero."
              .formatted(spectrum));
    }
    return targets;
  }

  private static Piece best(Part part, Spectrum spectrum, int first, Samples samples) {
    List<Piece> candidates = new ArrayList<>();
    for (LcdmCoordinates coordinates : part.coordinates()) {
      double[][] points =
          Arrays.stream(samples.points())
              .map(point -> coordinates.of(point, part.axes()))
              .toArray(double[][]::new);
      Samples moved = new Samples(points, samples.values());
      Box box = coordinates.box(part.axes());
      List<Function<Samples, Polynomial>> methods = new ArrayList<>();
      methods.add(some -> PolynomialFit.fit(some, box));
      if (part != Part.TEMPERATURE) {
        // Only the narrow ranges of the reionisation bump can afford to store many terms.
        int terms = first <= 40 ? 2 * samples.size() : samples.size() / 2;
        methods.add(RidgeFit.tunedTo(moved, box, terms)::fit);
      }
      for (Function<Samples, Polynomial> method : methods) {
        double[] error = Interpolant.errorOf(method::apply, moved);
        var fit = PackedPolynomial.rounded(method.apply(moved), error, part.step());
        candidates.add(new Piece(spectrum, first, coordinates, fit));
      }
    }
    return Collections.min(
        candidates, Comparator.comparingDouble(p -> Vectors.dot(p.fit().error(), p.fit().error())));
  }
}
