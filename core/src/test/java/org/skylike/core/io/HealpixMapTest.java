package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.stringContainsInOrder;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.io.HealpixMap.Request;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

class HealpixMapTest {
  private static final double[] RAMP = IntStream.range(0, 48).asDoubleStream().toArray();
  private static final double[] ZEROS = new double[48];

  private static HealpixMap read(byte[] file, Request request) {
    return HealpixMap.read(ByteSource.of("sky.fits", file), request);
  }

  private static HealpixMap read(byte[] file) {
    return read(file, Request.of(MapRole.SKY));
  }

  private static double[] values(HealpixMap map) {
    return IntStream.range(0, map.grid().pixelCount()).mapToDouble(map::value).toArray();
  }

  private static FitsFixture ramp() {
    return FitsFixture.map(2).column("TEMPERATURE", "uK", RAMP);
  }

  private static byte[] edited(byte[] file, String from, String to) {
    return new String(file, ISO_8859_1).replaceFirst(from, to).getBytes(ISO_8859_1);
  }

  @Test
  void nestedPixelsLandWhereHealpyPutsThem() {
    // healpy.ring2nest(2, range(12))
    double[] expected = {3, 7, 11, 15, 2, 1, 6, 5, 10, 9, 14, 13};
    assertArrayEquals(
        expected, Arrays.copyOf(values(read(ramp().card("ORDERING", "Nest").bytes())), 12));
  }

  @Test
  void everyTypeLayoutOrderingAndCoverageReadsBack() {
    Random random = new Random(1);
    List<Class<?>> types =
        List.of(byte.class, short.class, int.class, long.class, float.class, double.class);
    for (int trial = 0; trial < 150; trial++) {
      Healpix grid = new Healpix(1 << random.nextInt(5));
      boolean nested = random.nextBoolean();
      boolean listed = random.nextBoolean();
      int perRow = List.of(1, 4, listed ? 4 : grid.pixelCount()).get(random.nextInt(3));
      List<Integer> numbers =
          IntStream.range(0, grid.pixelCount()).boxed().collect(Collectors.toList());
      if (listed) {
        Collections.shuffle(numbers, random);
        numbers = numbers.subList(0, 4 * (1 + random.nextInt(grid.pixelCount() / 4)));
      }
      Class<?> type = types.get(random.nextInt(types.size()));
      double scale = random.nextBoolean() ? 1 : 0.25;
      double zero = random.nextBoolean() ? 0 : -7;
      double[] expected = new double[grid.pixelCount()];
      Arrays.fill(expected, Double.NaN);
      int rows = numbers.size() / perRow;
      Object[] stored = (Object[]) Array.newInstance(type, rows, perRow);
      int[][] index = new int[rows][perRow];
      for (int i = 0; i < numbers.size(); i++) {
        byte value = (byte) random.nextInt();
        Array.setByte(stored[i / perRow], i % perRow, value);
        int number = numbers.get(i);
        index[i / perRow][i % perRow] = number;
        expected[nested ? grid.nestedToRing(number) : number] =
            scale * (type == byte.class ? value & 0xff : value) + zero;
      }
      FitsFixture file = FitsFixture.map(grid.nside()).card("ORDERING", nested ? "NESTED" : "RING");
      file.column("Q_STOKES", "", new float[rows][perRow]).column("I_STOKES", "", stored);
      file.card("TSCAL2", scale).card("TZERO2", zero);
      byte[] bytes = (listed ? file.column("PIXEL", "", index) : file).bytes();
      assertArrayEquals(
          expected,
          values(read(random.nextBoolean() ? FitsFixture.gzip(bytes) : bytes)),
          "trial " + trial);
    }
  }

  @Test
  void writingThenReadingIsTheIdentity() throws IOException {
    Random random = new Random(2);
    for (int trial = 0; trial < 60; trial++) {
      Healpix grid = new Healpix(1 << random.nextInt(5));
      double share = random.nextDouble();
      PixelSet pixels = PixelSet.where(grid, pixel -> pixel == 3 || random.nextDouble() < share);
      double[] values = random.doubles(pixels.size(), -1e3, 1e3).toArray();
      String unit = List.of("K", "mK", "uK").get(random.nextInt(3));
      Optional<Frame> frame = Optional.of(List.of(Frame.values()).get(random.nextInt(3)));
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      new MapWriter(
              "test",
              "SKY",
              "T",
              unit,
              trial % 2 == 0 ? Ordering.RING : Ordering.NESTED,
              frame,
              List.of("µ"))
          .write(file, pixels, values);
      HealpixMap map = read(file.toByteArray());
      assertArrayEquals(values, Arrays.stream(values(map)).filter(Double::isFinite).toArray());
      assertArrayEquals(values, Arrays.stream(pixels.indices()).mapToDouble(map::value).toArray());
      assertEquals(unit, map.description().unit());
      assertEquals(frame, map.description().frame());
      assertEquals(0, file.size() % 2880);
    }
  }

  @Test
  void badValuesBecomeMissing() {
    double[] stored = RAMP.clone();
    stored[0] = HealpixMap.UNSEEN;
    stored[1] = (float) HealpixMap.UNSEEN;
    stored[2] = Double.NaN;
    stored[3] = Double.NEGATIVE_INFINITY;
    stored[4] = -9999;
    double[] expected = RAMP.clone();
    Arrays.fill(expected, 0, 5, Double.NaN);
    assertArrayEquals(
        expected,
        values(read(FitsFixture.map(2).column("T", "", stored).card("BAD_DATA", -9999).bytes())));
    int[] counts = IntStream.range(0, 48).map(i -> i < 5 ? -1 : i).toArray();
    assertArrayEquals(
        expected,
        values(read(FitsFixture.map(2).column("T", "", counts).card("TNULL1", -1).bytes())));
  }

  @Test
  void logicalUnsignedAsciiAndImageDataAreRead() {
    boolean[] flags = new boolean[48];
    flags[7] = true;
    assertEquals(
        1, Arrays.stream(values(read(FitsFixture.map(2).column("M", "", flags).bytes()))).sum());
    long[] unsigned = IntStream.range(0, 48).mapToLong(i -> Long.MIN_VALUE + i).toArray();
    assertArrayEquals(
        RAMP,
        values(
            read(
                FitsFixture.map(2)
                    .column("N", "", unsigned)
                    .card("TZERO1", BigInteger.ONE.shiftLeft(63))
                    .bytes())));
    assertArrayEquals(RAMP, values(read(ramp().ascii().bytes())));
    assertArrayEquals(RAMP, values(read(FitsFixture.file(FitsFixture.map(2).image(RAMP)))));
  }

  @Test
  void theMapIsFoundInAnyExtensionAndWithoutNside() {
    byte[] file =
        FitsFixture.file(
            new FitsFixture().column("BAND", "", new double[] {1, 2}).table(),
            ramp().without("NSIDE").table(),
            FitsFixture.map(2).column("T", "", ZEROS).card("EXTNAME", "NOISE").table());
    assertArrayEquals(RAMP, values(read(file)));
    assertArrayEquals(ZEROS, values(read(file, new Request(MapRole.RMS, null, "noise", null))));
    assertArrayEquals(ZEROS, values(read(file, new Request(MapRole.RMS, null, "3", null))));
    assertRefused(() -> read(file, new Request(MapRole.RMS, null, "4", null)), "hdu", "3 NOISE");
  }

  @Test
  void theColumnFollowsTheRoleOrTheRequest() {
    byte[] file =
        FitsFixture.map(2).column("TEMPERATURE", "mK", ZEROS).column("N_OBS", "", RAMP).bytes();
    assertArrayEquals(ZEROS, values(read(file)));
    assertArrayEquals(RAMP, values(read(file, Request.of(MapRole.HITS))));
    assertArrayEquals(RAMP, values(read(file, new Request(MapRole.SKY, "n_obs", null, null))));
    assertRefused(
        () -> read(file, new Request(MapRole.SKY, "0", null, null)), "1 (TEMPERATURE), 2 (N_OBS)");
    byte[] twins = FitsFixture.map(2).column("sim", "", ZEROS).column("sim", "", RAMP).bytes();
    assertRefused(() -> read(twins), "sky.fits", "column", "1 (sim), 2 (sim)");
    assertArrayEquals(RAMP, values(read(twins, new Request(MapRole.MASK, "2", null, null))));
  }

  @Test
  void orderingIsNeverGuessed() {
    byte[] file = ramp().without("ORDERING").bytes();
    assertRefused(() -> read(file), "sky.fits", "ordering");
    assertArrayEquals(
        RAMP, values(read(file, new Request(MapRole.SKY, null, null, Ordering.RING))));
    assertRefused(
        () -> read(edited(ramp().card("ORDERINX", "NESTED").bytes(), "ORDERINX", "ORDERING")),
        "RING or NESTED");
  }

  @Test
  void aRingMapMayHaveAnyNside() {
    double[] stored = IntStream.range(0, 108).asDoubleStream().toArray();
    FitsFixture file = FitsFixture.map(3).column("T", "uK", stored);
    assertArrayEquals(stored, values(read(file.bytes())));
    assertArrayEquals(stored, values(read(file.without("NSIDE").bytes())));
    byte[] nested = file.card("ORDERING", "NESTED").bytes();
    assertRefused(() -> read(nested), "power of two", "ordering: ring");
    assertArrayEquals(
        stored, values(read(nested, new Request(MapRole.SKY, null, null, Ordering.RING))));
  }

  @Test
  void ofSeveralMapsTheFirstIsUsedAndTheOthersAreNamed() {
    byte[] file =
        FitsFixture.file(
            ramp().card("EXTNAME", "F100").table(),
            FitsFixture.map(2).column("TEMPERATURE", "uK", ZEROS).card("EXTNAME", "F143").table());
    assertArrayEquals(RAMP, values(read(file)));
    assertThat(
        read(file).description().warnings(),
        contains(stringContainsInOrder("sky.fits", "1 F100", "2 F143", "`hdu`")));
    HealpixMap chosen = read(file, new Request(MapRole.SKY, null, "F143", null));
    assertArrayEquals(ZEROS, values(chosen));
    assertThat(chosen.description().warnings(), empty());
  }

  @Test
  void aRoleIsFoundInALaterExtensionOfALongFile() {
    double[] sky = new Random(3).doubles(12 * 64 * 64).toArray();
    double[] hits = new Random(4).doubles(sky.length).toArray();
    byte[] plain =
        FitsFixture.file(
            FitsFixture.map(64).column("TEMPERATURE", "mK", sky).table(),
            FitsFixture.map(64).column("N_OBS", "", hits).table());
    for (byte[] file : List.of(plain, FitsFixture.gzip(plain))) {
      assertArrayEquals(sky, values(read(file)));
      assertThat(read(file).description().warnings(), empty());
      assertArrayEquals(hits, values(read(file, Request.of(MapRole.HITS))));
      assertArrayEquals(hits, values(read(file, new Request(MapRole.SKY, "N_OBS", null, null))));
    }
    assertArrayEquals(sky, values(read(Arrays.copyOf(plain, plain.length / 2 + 2880))));
  }

  @Test
  void aMicroSignInTheHeaderIsRead() {
    assertEquals("uK", read(edited(ramp().bytes(), "'uK", "'µK")).description().unit());
    assertEquals("uK", read(edited(ramp().bytes(), "'uK ", "'ÂµK")).description().unit());
  }

  @Test
  void whatIsNoHealpixMapIsRefused() {
    assertRefused(() -> read(ramp().card("NSIDE", 1024).bytes()), "1024", "48 values");
    assertRefused(() -> read(ramp().card("NSIDE", 2.5).bytes()), "whole number");
    assertRefused(
        () -> read(FitsFixture.file(new FitsFixture().image(new double[64][48]))), "healpix");
    assertRefused(() -> read(Arrays.copyOf(ramp().bytes(), 5800)), "truncated");
    assertRefused(() -> read(ramp().column("PIXEL", "", new int[48]).bytes()), "pixel 0", "twice");
    assertRefused(
        () -> read(ramp().column("PIX", "", IntStream.rangeClosed(1, 48).toArray()).bytes()),
        "48",
        "from 0 to 47");
    assertRefused(() -> read(ramp().card("ORDERING", "NUNIQ").bytes()), "multi-order");
    assertRefused(() -> read(ramp().card("ZTABLE", "T").bytes()), "funpack");
  }

  @ParameterizedTest
  @CsvSource({
    "<!DOCTYPE html><html>404, HTML",
    "version https://git-lfs.github.com/spec/v1, LFS",
    "/annex/objects/SHA256E-s1, git-annex",
    "'', empty",
    "BZh91AY&SY, bzip2",
    "1 2 3, healpy.write_map",
    "\u0093NUMPY, healpy.write_map"
  })
  void aFailedDownloadIsNamed(String content, String cause) {
    assertRefused(() -> read(content.getBytes(ISO_8859_1)), "sky.fits", cause);
  }

  @Test
  void aHeaderCannotClaimMemory() {
    assertRefused(() -> read(ramp().card("NSIDE", 16384).bytes()), "limit of 8192");
    String rows = "NAXIS2  = {19}48";
    byte[] claimsAll =
        edited(ramp().card("NSIDE", 4096).bytes(), rows, "NAXIS2  =            201326592");
    assertRefused(() -> read(claimsAll), "truncated");
    assertRefused(
        () -> read(edited(ramp().bytes(), rows, "NAXIS2  =   900000000000000000")),
        "limit of 64 GiB");
    byte[] endless = Arrays.copyOf(ramp().bytes(), 80 * (Limits.FITS_HEADER_CARDS + 50));
    Arrays.fill(endless, 80, endless.length, (byte) ' ');
    assertRefused(() -> read(FitsFixture.gzip(endless)), "no END");
  }
}
