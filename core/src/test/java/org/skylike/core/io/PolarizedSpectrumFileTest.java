package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.io.SpectrumFile.Request;
import org.skylike.core.io.SpectrumFile.Role;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.FileSpectra;
import org.skylike.core.model.Spectrum;

class PolarizedSpectrumFileTest {
  private static final int LMAX = 40;

  /** D_ℓ, the same at every ℓ. */
  private static double dl(String spectrum) {
    return switch (spectrum) {
      case "TT" -> 1000.5;
      case "EE" -> 0.5;
      case "BB" -> 0.01;
      case "TE" -> -3.5;
      case "TB" -> 0.2;
      case "EB" -> -0.003;
      default -> 7.5;
    };
  }

  private static double cl(String spectrum, int l) {
    return l < 2 ? 0 : 2 * Math.PI * dl(spectrum) / (l * (l + 1));
  }

  private static byte[] text(String heading, String order, boolean asCl) {
    return IntStream.rangeClosed(2, LMAX)
        .mapToObj(
            l ->
                Arrays.stream(order.split(" "))
                    .map(s -> " " + (asCl ? cl(s, l) : dl(s)))
                    .collect(joining("", "" + l, "")))
        .collect(joining("\n", heading + "\n", "\n"))
        .getBytes(UTF_8);
  }

  private static FitsFixture fits(String names, String order) {
    FitsFixture file = new FitsFixture();
    String[] spectra = order.split(" ", -1);
    for (int i = 0; i < spectra.length; i++) {
      String spectrum = spectra[i];
      file.column(
          names.split(";", -1)[i],
          "K^2",
          IntStream.rangeClosed(0, LMAX).mapToDouble(l -> cl(spectrum, l) / 1e12).toArray());
    }
    return file;
  }

  private static FileSpectra read(byte[] file, Role role, Set<Spectrum> wanted, String... columns) {
    Request request = new Request(null, List.of(columns), null, null, null, false, null);
    return FileSpectra.read(ByteSource.of("cl.dat", file), request, role, wanted);
  }

  private static void assertHolds(String order, Set<Spectrum> wanted, FileSpectra file) {
    CmbSpectra spectra = file.upTo(LMAX);
    for (Spectrum s : Spectrum.ALL) {
      for (int l = 0; l <= LMAX; l++) {
        double expected = order.contains(s.name()) && wanted.contains(s) ? cl(s.name(), l) : 0;
        assertEquals(expected, spectra.at(s, l), 1e-12 * Math.abs(expected), s + " " + l);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'# L TT EE BB TE' | TT EE BB TE | false",
        "L TT TE EE BB PP | TT TE EE BB PP | false",
        "'# 1:l 2:TT 3:EE 4:TE 5:BB 6:phiphi 7:TPhi 8:Ephi' | TT EE TE BB PP TP EP | false",
        "'# L TxT TxE ExT ExE BxB' | TT TE TE EE BB | false",
        "ell DlTT DlEE DlBB DlTE DlEB DlTB | TT EE BB TE EB TB | false",
        "'# uK^2\nell ClBB ClEE ClTE ClTT' | BB EE TE TT | true",
        "l C_l^TT[uK^2] EE BB TE | TT EE BB TE | true"
      })
  void textColumnsGoByName(String heading, String order, boolean asCl) {
    for (Set<Spectrum> wanted :
        List.of(Spectrum.TEMPERATURE, Spectrum.POLARIZATION, Spectrum.ALL)) {
      if (heading.contains("C_l^TT") && !wanted.contains(Spectrum.TT)) {
        assertRefused(() -> read(text(heading, order, asCl), Role.SKY, wanted), "convention: cl");
      } else {
        FileSpectra file = read(text(heading, order, asCl), Role.SKY, wanted);
        assertHolds(order, wanted, file);
        assertThat(file.file().warnings(), empty());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "TEMPERATURE;GRADIENT;CURL;G-T;C-T;C-G, TT EE BB TE TB EB",
    "TEMPERATURE;GRADIENT;CURL;TG, TT EE BB TE",
    "Temperature C_l;E-mode C_l;B-mode C_l;T-E cross corr., TT EE BB TE",
    "TT;EE;BB;TE;EB;TB, TT EE BB TE EB TB"
  })
  void fitsColumnsGoByName(String names, String order) {
    FileSpectra file = read(fits(names, order).bytes(), Role.SKY, Spectrum.ALL);
    assertHolds(order, Spectrum.ALL, file);
    assertThat(file.file().warnings(), empty());
  }

  @Test
  void healpyMayHaveSwappedTbAndEb() {
    String order = "TT EE BB TE EB TB";
    byte[] file =
        fits("TEMPERATURE;GRADIENT;CURL;G-T;C-T;C-G", order).card("CREATOR", "healpy").bytes();
    assertThat(
        read(file, Role.SKY, Spectrum.ALL).file().warnings(),
        contains(containsString("columns: [TT, EE, BB, TE, EB, TB]")));
    assertHolds(order, Spectrum.ALL, read(file, Role.SKY, Spectrum.ALL, order.split(" ")));
  }

  @Test
  void columnsWithoutNamesAreGuessedOnlyForTemperature() {
    byte[] file = text("", "TT EE TE PP TP", false);
    assertHolds("TT", Spectrum.TEMPERATURE, read(file, Role.SKY, Spectrum.TEMPERATURE));
    assertRefused(() -> read(file, Role.SKY, Spectrum.ALL), "EE", "5 columns", "`columns: [");
    assertRefused(() -> read(file, Role.SKY, Spectrum.ALL, "TT", "EE"), "2 names", "skip");
    FileSpectra listed = read(file, Role.SKY, Spectrum.ALL, "TT", "EE", "TE", "skip", "skip");
    assertHolds("TT EE TE", Spectrum.ALL, listed);
    assertThat(listed.file().warnings(), contains(containsString("no BB")));
  }

  @Test
  void qAndUNeedNoTt() {
    byte[] file = text("l EE BB", "EE BB", false);
    assertHolds("EE BB", Spectrum.POLARIZATION, read(file, Role.SKY, Spectrum.POLARIZATION));
    assertRefused(() -> read(file, Role.SKY, Spectrum.ALL), "TT is needed");
  }

  @Test
  void whatNoSkyCanHaveIsRefusedOnlyWhereItIsFitted() {
    byte[] mislabelled = text("l TT EE BB TE", "TT BB EE TE", false);
    assertRefused(
        () -> read(mislabelled, Role.SKY, Spectrum.ALL).upTo(LMAX), "cl.dat", "TE^2 > TT * EE");
    assertHolds("TT", Spectrum.TEMPERATURE, read(mislabelled, Role.SKY, Spectrum.TEMPERATURE));
    assertRefused(() -> read(text("l TT", "TT", false), Role.SKY, Spectrum.ALL), "no EE");
  }

  @Test
  void tensorsEndInZerosAndNeedBb() {
    FileSpectra file = read(text("l EE BB", "EE BB", false), Role.TENSOR, Spectrum.POLARIZATION);
    assertEquals(cl("BB", LMAX), file.upTo(50).at(Spectrum.BB, LMAX), 1e-18);
    assertEquals(0, file.upTo(50).at(Spectrum.BB, LMAX + 1));
    assertRefused(() -> read(text("l TT EE", "TT EE", false), Role.TENSOR, Spectrum.ALL), "no BB");
  }

  @Test
  void oneColumnOfNoiseServesEveryField() {
    FileSpectra file = read(text("l N_l[uK^2]", "EE", false), Role.NOISE, Spectrum.ALL);
    assertThat(file.file().warnings(), empty());
    for (Spectrum s : Spectrum.ALL) {
      assertEquals(s.isCross() ? 0 : dl("EE"), file.upTo(LMAX).at(s, 9));
    }
    assertThat(
        read(text("l TT EE BB", "TT EE BB", false), Role.NOISE, Spectrum.ALL).file().warnings(),
        contains(containsString("`convention: cl`")));
  }
}
