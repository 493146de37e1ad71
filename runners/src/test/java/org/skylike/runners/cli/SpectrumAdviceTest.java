package org.skylike.runners.cli;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.skylike.core.io.FitsFixture;

/**
 * Follows what the messages about spectrum files advise, and sees that it leads to the spectrum.
 */
class SpectrumAdviceTest {
  private static final int LMAX = 40;
  private static final double TT = 1000.5;
  private static final double EE = 0.25;
  private static final double CMB_SQUARED = 2.7255e6 * 2.7255e6;

  @TempDir Path folder;

  /**
   * A file that draws a message.
   *
   * @param keys beside {@code file}, at first
   * @param advice part of the message
   * @param mended the keys once the advice is taken
   */
  record Case(String text, String keys, boolean refused, String advice, String mended) {}

  private static String rows(int first, IntFunction<String> row) {
    return IntStream.rangeClosed(first, LMAX).mapToObj(row).collect(joining("\n", "", "\n"));
  }

  private static double cl(int l) {
    return l < 2 ? 0 : 2 * Math.PI * TT / (l * (l + 1));
  }

  private static Case refusal(String text, String keys, String advice, String mended) {
    return new Case(text, keys, true, advice, mended);
  }

  private static Case warning(String text, String keys, String advice, String mended) {
    return new Case(text, keys, false, advice, mended);
  }

  static Stream<Case> temperature() {
    String dl = rows(2, l -> l + " " + TT);
    String asCl = rows(2, l -> l + " " + cl(l));
    String fromOne = rows(0, l -> (l + 1) + " " + (l < 2 ? 0 : TT));
    return Stream.of(
        refusal(asCl, "", "`convention: cl`", "convention: cl, unit: uK"),
        refusal("l TT\n" + asCl, "", "`convention: cl`", "convention: cl"),
        warning("l D_l[uK^2]\n" + asCl, "", "Set `convention`", "convention: cl"),
        warning("l C_l[uK^2]\n" + dl, "", "Set `convention`", "convention: dl"),
        refusal(
            rows(2, l -> l + " " + cl(l) / CMB_SQUARED),
            "convention: cl",
            "`dimensionless`",
            "convention: cl, unit: dimensionless"),
        refusal(
            "l TT\n" + rows(2, l -> l + " " + TT / CMB_SQUARED),
            "",
            "`dimensionless`",
            "unit: dimensionless"),
        refusal("l TT\n" + rows(2, l -> l + " " + TT / 1e12), "", "`unit: K`", "unit: K"),
        warning(
            "# dimensionless\nl TT\n" + rows(2, l -> l + " " + TT / CMB_SQUARED),
            "unit: K",
            "says dimensionless",
            ""),
        warning("l l(l+1)C_l[uK^2]\n" + dl, "", "`convention: dl`", "convention: dl"),
        warning(
            "l l(l+1)C_l[uK^2]\n" + rows(2, l -> l + " " + 2 * Math.PI * TT),
            "",
            "`convention: llcl`",
            "convention: llcl"),
        refusal("# over 2 pi\nl l(l+1)C_l[uK^2]\n" + dl, "", "`dl`", "convention: dl"),
        refusal("l l^2C_l/2pi[uK^2]\n" + dl, "", "Convert it", "convention: dl"),
        refusal("l l(l+1)C_l/4pi[uK^2]\n" + dl, "", "Convert it", "convention: dl"),
        refusal(rows(2, l -> "" + TT), "", "`first_l`", "first_l: 2, convention: dl, unit: uK"),
        refusal("l TT\n" + dl, "first_l: 2", "Remove it", ""),
        warning("l TT\n" + fromOne, "", "`first_l: 0`", "first_l: 0"),
        warning("n TT\n" + fromOne, "", "row's number", "first_l: 0"),
        refusal(
            "l,mine,yours\n" + rows(2, l -> l + ",7.5," + TT),
            "convention: dl, unit: uK",
            "Set `column`",
            "column: yours, convention: dl, unit: uK"),
        refusal(
            "# Lensed TT power spectrum\n"
                + rows(0, l -> l < 2 ? "0 0 0 0" : cl(l) + " 0.1 0.1 0.1"),
            "convention: cl, unit: uK",
            "Set `column`",
            "column: 1, convention: cl, unit: uK"));
  }

  static Stream<Case> polarized() {
    String planck = rows(2, l -> l + " " + TT + " -2.5 " + EE + " 0.01");
    String order = "columns: [TT, TE, EE, BB]";
    return Stream.of(
        refusal(planck, "", "`columns: [", order),
        refusal("# Fiducial lensed TT power spectrum\n" + planck, "", "`columns: [", order),
        refusal(planck, "columns: [l, TT, TE, EE, BB]", "one of TT", order),
        refusal(planck, "columns: [TT, EE]", "Name each", order),
        refusal(planck, "columns: [TT, EE, EE, BB]", "EE twice", order),
        refusal(planck, "columns: [TT, TE, skip, BB]", "has no EE", order),
        refusal(planck, "column: 2, " + order, "Remove `column`", order),
        refusal("l TT TE EE BB\n" + planck, "columns: [TT, EE, BB, TE]", "remove it", ""),
        refusal(
            "l TT TE EE BB EE\n" + planck.replace("\n", " 9.5\n"),
            "",
            "`skip`",
            "columns: [tt, te, ee, bb, skip]"));
  }

  private Outcome spectrum(String keys, String... flags) throws IOException {
    String yaml =
        "lmax: %s\nmodel: {type: template, spectrum: {file: cl.dat%s}}"
            .formatted(LMAX, keys.isEmpty() ? "" : ", " + keys);
    List<String> args = new ArrayList<>(List.of("spectrum"));
    args.add(Files.writeString(folder.resolve("run.yaml"), yaml).toString());
    args.addAll(List.of(flags));
    return Outcome.of(args.toArray(String[]::new));
  }

  private static void assertClean(Outcome outcome) {
    assertEquals(0, outcome.status(), outcome.err());
    assertThat(outcome.err(), not(containsString("warning")));
    List<String> rows = outcome.out().lines().filter(line -> !line.startsWith("#")).toList();
    assertEquals(LMAX - 1, rows.size());
    for (String row : rows) {
      String[] cells = row.split(" ", -1);
      assertEquals(TT, Double.parseDouble(cells[1]), 1e-9);
      if (cells.length > 2) {
        assertEquals(EE, Double.parseDouble(cells[2]), 1e-12);
      }
    }
  }

  private static void assertSays(Outcome outcome, boolean refused, String advice) {
    assertEquals(refused ? 2 : 0, outcome.status(), outcome.err());
    assertThat(outcome.err(), containsString(advice));
  }

  private void follow(Case example, String... flags) throws IOException {
    Files.writeString(folder.resolve("cl.dat"), example.text());
    assertSays(spectrum(example.keys(), flags), example.refused(), example.advice());
    assertClean(spectrum(example.mended(), flags));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("temperature")
  void keysMendATemperatureFile(Case example) throws IOException {
    follow(example);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("polarized")
  void keysMendAPolarizedFile(Case example) throws IOException {
    follow(example, "--polarized");
  }

  @Test
  void keysMendAFitsFile() throws IOException {
    Path file = folder.resolve("cl.dat");
    double[] fromZero =
        IntStream.rangeClosed(0, LMAX).mapToDouble(l -> cl(l) / CMB_SQUARED).toArray();
    new FitsFixture().column("TEMPERATURE", "", fromZero).write(file);
    assertSays(spectrum(""), true, "`dimensionless`");
    assertClean(spectrum("unit: dimensionless"));
    double[] fromTwo = IntStream.rangeClosed(2, LMAX + 2).mapToDouble(l -> cl(l)).toArray();
    new FitsFixture().column("TEMPERATURE", "^2", fromTwo).write(file);
    assertSays(spectrum(""), true, "`uK`");
    assertSays(spectrum("unit: uK"), false, "`first_l: 2`");
    assertClean(spectrum("unit: uK, first_l: 2"));
  }

  @Test
  void aSpectrumWithoutQuadrupoleKeepsItsMultipoles() throws IOException {
    Files.writeString(
        folder.resolve("cl.dat"), "n TT\n" + rows(1, l -> l + " " + (l < 3 ? 0 : TT)) + "41 9.5");
    assertSays(spectrum(""), false, "`first_l: 1`");
    assertThat(spectrum("first_l: 1").out(), containsString("\n2 0.0\n3 1000."));
  }

  @Test
  void aTransposedTableIsReadOnceTurned() throws IOException {
    String multipoles = rows(2, l -> "" + l).replace('\n', ' ');
    String power = rows(2, l -> "" + TT).replace('\n', ' ');
    for (String text :
        List.of(multipoles + "\n" + power, power, "l " + multipoles + "\nTT " + power)) {
      Files.writeString(folder.resolve("cl.dat"), text);
      assertSays(spectrum("convention: dl, unit: uK"), true, "Transpose");
    }
    Files.writeString(folder.resolve("cl.dat"), rows(2, l -> l + " " + TT));
    assertClean(spectrum("convention: dl, unit: uK"));
  }

  @Test
  void binsAndMissingPolarizationLeadToWhatSpectrumPrints() throws IOException {
    Path file = folder.resolve("cl.dat");
    for (String text :
        List.of(
            rows(0, b -> (4 * b + 3.5) + " " + TT),
            rows(0, b -> (4 * b + 3.5) + " " + (4 * b + 2) + " " + (4 * b + 5) + " " + TT + " 9.5"),
            rows(0, b -> b + " " + (4 * b + 2) + " " + (4 * b + 6) + " " + TT),
            "bin D_l\n" + rows(0, b -> b + " " + TT),
            "l_eff D_l\n" + rows(0, b -> (5 * b + 4) + " " + TT))) {
      Files.writeString(file, text);
      assertSays(spectrum("convention: dl, unit: uK, first_l: 2"), true, "binned");
    }
    Files.writeString(file, "l TT\n" + rows(2, l -> l + " " + TT));
    assertSays(spectrum("", "--polarized"), true, "no EE");
    Path theory = Files.writeString(folder.resolve("lcdm.yaml"), "model: lcdm\nlmax: " + LMAX);
    Files.writeString(file, Outcome.of("spectrum", theory.toString(), "--polarized").out());
    assertSays(spectrum("", "--polarized"), false, "TE in column 5, as D_l in uK^2");
  }
}
