package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skylike.core.io.SpectrumFile.Convention;
import org.skylike.core.io.SpectrumFile.Request;

class SpectrumFileTest {
  private static final int LMAX = 40;
  private static final Request CL_IN_MICROKELVIN =
      request(Convention.CL, TemperatureUnit.MICROKELVIN, null);

  private static Request request(
      @Nullable Convention convention, TemperatureUnit unit, @Nullable Integer first) {
    return new Request(null, List.of(), null, convention, unit, false, first);
  }

  private static double dl(int l) {
    return l < 2 ? 0 : 990.25 + l;
  }

  private static double cl(int l) {
    return l < 2 ? 0 : 2 * Math.PI * dl(l) / (l * (l + 1));
  }

  private static String rows(int first, IntFunction<String> row) {
    return IntStream.rangeClosed(first, LMAX)
        .mapToObj(row)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private static String rows(IntFunction<String> row) {
    return rows(2, row);
  }

  private static SpectrumFile read(byte[] file, Request request) {
    return SpectrumFile.read(ByteSource.of("cl.dat", file), request);
  }

  private static void assertClean(byte[] file, Request request) {
    double[] read = read(file, request).upTo(LMAX);
    for (int l = 0; l <= LMAX; l++) {
      assertEquals(cl(l), read[l], 1e-12 * cl(l), "l = " + l);
    }
  }

  private static void assertTextRefused(String text, String... words) {
    assertRefused(() -> read(text.getBytes(UTF_8), Request.AS_IS).upTo(LMAX), words);
  }

  static Stream<String> ordinaryText() {
    String plain = rows(l -> l + " " + dl(l));
    String camb = rows(l -> l + " " + dl(l) + " 0.03 1e-6 2.6");
    return Stream.of(
        "# L TT\n" + plain,
        "   L   TT\n" + plain,
        "Run 3\n\nl TT\n" + plain + "\nend of table\n",
        "% ell  D_l TT\n" + plain,
        "# ell D_ell [uK^2]\n" + plain,
        camb,
        "# Fiducial lensed TT power spectrum\n" + camb,
        "Planck 2018 TT EE BB\n" + camb,
        "# CAMB v1.5 TT lmax=40 r=0\n" + camb,
        "# Theory D_l TT EE BB\n" + camb,
        "# Low l TT power spectrum\n" + camb,
        "# In $\\mu\\,{\\rm K}^2$\n# l TT\n" + plain,
        "# In $\\mathrm{mK}^{2}$\n# l TT\n" + rows(l -> l + " " + dl(l) / 1e6),
        "# Spectra of TT and EE\n" + camb,
        "# l and TT for LCDM\n" + camb,
        "# TT EE BB TE spectra\n" + camb,
        "# L TT EE BB TE\n# Fiducial lensed TT power spectrum\n" + camb,
        "mode TT error\n" + rows(l -> l + " " + dl(l) + " 30.5"),
        "# L TT EE BB TE\n" + rows(l -> l + " " + dl(l) + " -1 nan 1e9"),
        "# l l(l+1)C_l[uK^2]\n" + rows(l -> l + " " + 2 * Math.PI * dl(l)),
        "# ell*(ell+1)*C_ell in muK^2\n# l TT\n" + rows(l -> l + " " + 2 * Math.PI * dl(l)),
        "# l l(l+1)C_l/(2*np.pi)[uK^2]\n" + plain,
        "l,l(l+1)C_l/2π [µK²]\n" + plain.replace(' ', ','),
        "# D_l = l(l+1) C_l / 2pi\n# l TT\n" + plain,
        "Index TT\n" + rows(0, l -> (l + 1) + " " + dl(l)),
        rows(0, l -> (l + 1) + " " + dl(l) + " 0 0 0"),
        "l,D_l [dimensionless]\n" + rows(l -> l + "," + dl(l) / (2.7255e6 * 2.7255e6)),
        "# my own five word remark\n" + camb,
        rows(0, l -> l + " " + dl(l) + " 0 0 0"),
        "# L TT\n1 1003.9\n" + plain,
        "# L EE TT BB (muK^2)\n" + rows(l -> l + " 0.03 " + dl(l) + " 0"),
        "l,TT,remark\n" + rows(l -> l + "," + dl(l) + (l == 9 ? ",checked" : "")),
        "TT,ell\n" + rows(l -> dl(l) + "," + l),
        "# L TT\n" + rows(l -> (LMAX + 2 - l) + " " + dl(LMAX + 2 - l)),
        ",ell,TT\n" + rows(l -> (l - 2) + "," + l + "," + dl(l)),
        "\"ell\" \"TT\"\n" + rows(l -> "\"" + (l - 1) + "\" " + l + " " + dl(l)),
        rows(l -> (l - 2) + " " + l + " " + dl(l) + " 0.03 0 2.6"),
        "Theory run 3;\r\nell;D_l TT\r\n"
            + plain.replace(' ', ';').replace('.', ',').replace("\n", "\r\n")
            + ";\r\n",
        "sep=;\nl;TT\n" + rows(l -> String.format(Locale.GERMANY, "%d;%,.2f", l, dl(l))),
        "l\tTT\n" + rows(l -> String.format(Locale.FRANCE, "%d\t%,.2f", l, dl(l))),
        "l,TT\n" + rows(l -> String.format(Locale.US, "%d,\"%,.2f\"", l, dl(l))),
        "l,TT\n" + rows(l -> String.format(Locale.GERMANY, "%d,\"%.2f\"", l, dl(l))),
        "l TT\r" + plain.replace('.', ',').replace('\n', '\r'),
        "l, TT,\n" + rows(l -> l + ", " + dl(l) + ","),
        "l TT\n"
            + rows(
                l -> String.format(Locale.ROOT, "%.8E %.8E", (double) l, dl(l)).replace('E', 'D')),
        "l TT BB\n" + rows(l -> l + " " + dl(l) + " 0.1234-100 # remark"),
        "l,TT\n,mK^2\n" + rows(l -> l + "," + dl(l) / 1e6),
        "# units: K^2\n# l TT\n" + rows(l -> l + " " + dl(l) / 1e12),
        "l,C_l^TT [µK²]\n" + rows(l -> l + "," + cl(l)),
        "# dimensionless total [l(l+1)/2pi] C_l's\n#\n# 1:l  2:TT  3:EE\n"
            + rows(l -> l + " " + dl(l) / (2.7255e6 * 2.7255e6) + " 4e-15"),
        "# total [l(l+1)/2pi] C_l's (units: [microK]^2)\n# 1:l  2:TT\n" + plain);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("ordinaryText")
  void ordinaryTextGivesTheCleanSpectrum(String text) {
    assertClean(text.getBytes(UTF_8), Request.AS_IS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void everyEncodingGivesTheCleanSpectrum(String encoding) {
    String text = "# théorie\nl;D_l [µK²]\n" + rows(l -> l + ";" + dl(l));
    Charset charset = Charset.forName(encoding);
    assertClean(text.getBytes(charset), Request.AS_IS);
    assertClean(FitsFixture.gzip(text.getBytes(charset)), Request.AS_IS);
    if (encoding.startsWith("UTF")) {
      assertClean(("\ufeff" + text).getBytes(charset), Request.AS_IS);
    }
  }

  @Test
  void fitsTablesAreClFromZero() {
    double[] kelvin = IntStream.rangeClosed(0, LMAX).mapToDouble(l -> cl(l) / 1e12).toArray();
    FitsFixture file =
        new FitsFixture()
            .column("E-mode C_l", "", new double[LMAX + 1])
            .column("Temperature C_l", "Kelvin-squared", kelvin);
    assertClean(file.bytes(), Request.AS_IS);
    assertClean(file.ascii().bytes(), Request.AS_IS);
    byte[] unitless = file.without("TUNIT2").bytes();
    assertRefused(() -> read(unitless, Request.AS_IS), "cl.dat", "unit");
    assertClean(unitless, request(null, new TemperatureUnit(1e6, false), null));
  }

  @Test
  void aFitsTableMayNameItsMultipolesAndConvention() {
    int[] multipoles = IntStream.rangeClosed(2, LMAX).toArray();
    double[] values = Arrays.stream(multipoles).mapToDouble(SpectrumFileTest::dl).toArray();
    assertClean(
        new FitsFixture().column("ELL", "", multipoles).column("D_ELL", "muK^2", values).bytes(),
        Request.AS_IS);
  }

  @Test
  void aFitsIndexFromOneNumbersTheRows() {
    for (int first = 0; first <= 1; first++) {
      assertClean(
          new FitsFixture()
              .column("Index", "", IntStream.rangeClosed(first, LMAX + first).toArray())
              .column(
                  "C_l", "uK^2", IntStream.rangeClosed(0, LMAX).mapToDouble(l -> cl(l)).toArray())
              .bytes(),
          Request.AS_IS);
    }
  }

  @Test
  void whatTheFileDoesNotSayTheUserMust() {
    String twoColumns = rows(0, l -> l + " " + cl(l));
    assertTextRefused(twoColumns, "cl.dat", "convention", "unit");
    assertTextRefused("# l Cl_TT\n" + twoColumns, "convention", "unit");
    assertClean(twoColumns.getBytes(UTF_8), CL_IN_MICROKELVIN);
  }

  @Test
  void aSpectrumCannotShiftByTwoMultipoles() {
    assertClean(rows(0, l -> "" + cl(l)).getBytes(UTF_8), CL_IN_MICROKELVIN);
    byte[] fromTwo = rows(l -> "" + cl(l)).getBytes(UTF_8);
    assertRefused(() -> read(fromTwo, CL_IN_MICROKELVIN), "first_l");
    assertClean(fromTwo, request(Convention.CL, TemperatureUnit.MICROKELVIN, 2));
    assertTextRefused(",TT\n" + rows(l -> (l - 2) + "," + dl(l)), "first_l");
    double[] shifted =
        IntStream.rangeClosed(2, LMAX + 2).mapToDouble(SpectrumFileTest::cl).toArray();
    assertThat(
        read(new FitsFixture().column("TT", "uK^2", shifted).bytes(), Request.AS_IS).warnings(),
        contains(containsString("first_l")));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void rowNumbersBesideATableFromTheQuadrupoleGetAWarning(int start) {
    byte[] file = ("n TT\n" + rows(l -> (l - 2 + start) + " " + dl(l))).getBytes(UTF_8);
    assertThat(read(file, Request.AS_IS).warnings(), contains(containsString("`first_l: 2`")));
    assertClean(file, request(null, TemperatureUnit.MICROKELVIN, 2));
    byte[] whole = ("n TT\n" + rows(start, l -> l + " " + dl(Math.max(l, 2)))).getBytes(UTF_8);
    assertThat(
        read(whole, Request.AS_IS).warnings(), contains(containsString("`first_l: " + start)));
    Request confirmed = request(null, TemperatureUnit.MICROKELVIN, start);
    assertClean(whole, confirmed);
    assertThat(read(whole, confirmed).warnings(), empty());
  }

  @Test
  void aTitleThatMayBeAHeadingGetsAWarning() {
    String camb = rows(l -> l + " " + dl(l) + " 0.03 1e-6 2.6");
    byte[] file = ("# Multipole spectrum TT Planck 2018\n" + camb).getBytes(UTF_8);
    assertThat(read(file, Request.AS_IS).warnings(), contains(containsString("title")));
    assertThat(
        read(file, new Request("TT", List.of(), null, null, null, false, null)).warnings(),
        empty());
    assertClean(camb.getBytes(UTF_8), Request.AS_IS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"C_l*l*(l+1)", "(l+1)l C_l", "Multiplied by l(l+1)", "ell*(ell+1)*TT"})
  void aWeightWithoutTwoPiMayBeWrittenInAnyOrder(String remark) {
    String table = "\n# l TT\n" + rows(l -> l + " " + 2 * Math.PI * dl(l));
    assertClean(("# " + remark + table).getBytes(UTF_8), Request.AS_IS);
    String denying = "# " + remark + ", not divided by 2 pi" + table;
    assertTextRefused(denying, "llcl");
    assertClean(
        denying.getBytes(UTF_8), request(Convention.LLCL, TemperatureUnit.MICROKELVIN, null));
  }

  @Test
  void theOtherTablesOfAFileAreNamed() {
    double[] power = IntStream.rangeClosed(0, LMAX).mapToDouble(SpectrumFileTest::cl).toArray();
    double[] other = Arrays.stream(power).map(c -> 2 * c).toArray();
    byte[] file =
        FitsFixture.file(
            new FitsFixture().column("TT", "uK^2", other).card("EXTNAME", "UNLENSED").table(),
            new FitsFixture().column("TT", "uK^2", power).card("EXTNAME", "TOTAL").table());
    assertThat(read(file, Request.AS_IS).warnings(), contains(containsString("2 TOTAL")));
    assertClean(file, new Request(null, List.of(), "TOTAL", null, null, false, null));
  }

  @Test
  void numbersThatContradictTheCustomAreRefused() {
    assertTextRefused("l TT\n" + rows(l -> l + " " + cl(l)), "convention: cl");
    assertTextRefused(
        rows(l -> l + " " + dl(l) / 7.4e12 + " 1e-15 0 1e-13"), "unit", "dimensionless");
    assertTextRefused("l EE\n" + rows(l -> l + " 0.03"), "TT is needed");
    assertTextRefused(
        "# columns are ell then EE, TT, BB\n" + rows(l -> l + " 0.03 " + dl(l) + " 0"), "column");
  }

  @Test
  void gapsAndDamageAreNamed() {
    String good = "l TT\n" + rows(l -> l + " " + dl(l));
    assertRefused(() -> read(good.getBytes(UTF_8), Request.AS_IS).upTo(47), "cl.dat", "40", "47");
    assertTextRefused("l TT\n" + rows(l -> 7 * l + " 1000.5"), "missing");
    assertTextRefused("l TT\n" + rows(l -> l + ".5 1000.5"), "line 2", "binned");
    assertTextRefused(good.replace("\n9 999.25", "\n9 nan"), "l = 9", "missing");
    assertTextRefused(good.replace("\n9 999.25", "\n9 -999.25"), "l = 9", "negative");
    assertTextRefused(good.replace("\n9 999.25", "\n9 999,25"), "line 9", "mixes");
    assertTextRefused(good.replace("\n9 999.25", "\n9 999 25"), "line 9", "cells");
    assertTextRefused("l,TT,EE\n" + rows(l -> l + ",1015,8,0,3"), "commas both");
    assertTextRefused(good + "9 5.5\n", "repeats l = 9");
    assertTextRefused("l;TT\n" + rows(l -> l + ";1,0" + (10 + l)), "1,012", "thousands");
    assertRefused(
        () -> read(FitsFixture.map(2).column("T", "uK", new double[48]).bytes(), Request.AS_IS),
        "a map");
  }

  @Test
  void textHasLimits() {
    assertRefused(
        () -> read(FitsFixture.gzip(new byte[Limits.TEXT_BYTES + 1]), Request.AS_IS),
        "limit of 32 MiB");
    assertTextRefused("2 1\n".repeat(Limits.TABLE_ROWS + 1), "more lines than the limit");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# l D_l [10^3 uK^2]",
        "# in units of 1e-12 K^2\n# l TT",
        "# l TT[uK_RJ^2]",
        "l,TT\n,10^-6 K^2",
        "# units: mK\n# l TT",
        "# units: Jy^2/sr\n# l TT",
        "# l TT [mK]",
        "# TT in mK^2, EE in uK^2\n# l TT"
      })
  void aUnitThatIsNotUnderstoodMustBeGiven(String heading) {
    String text = heading + "\n" + rows(l -> l + (heading.startsWith("l,") ? "," : " ") + dl(l));
    assertTextRefused(text, "`unit: K`");
    assertClean(text.getBytes(UTF_8), request(null, TemperatureUnit.MICROKELVIN, null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"# l sqrt(D_l)[uK]", "# sqrt(l(l+1)C_l/2pi)\n# l TT", "# l D_l^0.5"})
  void aRootMustBeSquared(String heading) {
    assertTextRefused(heading + "\n" + rows(l -> l + " " + Math.sqrt(dl(l))), "Square the values");
    assertClean(
        (heading + "\n" + rows(l -> l + " " + dl(l))).getBytes(UTF_8),
        request(Convention.DL, TemperatureUnit.MICROKELVIN, null));
  }

  @Test
  void aRemarkOnOtherTemperaturesIsNoUnitAndABareMicrokelvinIsADoubt() {
    String table = "\n# l TT\n" + rows(l -> l + " " + dl(l));
    for (String remark :
        List.of("# T_cmb = 2.7255 K, Omega_k = 0", "# noise 10 uK-arcmin", "# from P(k)")) {
      assertThat(read((remark + table).getBytes(UTF_8), Request.AS_IS).warnings(), empty());
    }
    assertThat(
        read(("# units: uK" + table).getBytes(UTF_8), Request.AS_IS).warnings(),
        contains(containsString("`unit: uK`")));
  }
}
