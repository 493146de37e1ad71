package org.skylike.core.solve;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.TestSky;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.io.Memory;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.core.subset.FactorEstimate;
import org.skylike.core.subset.SubsetGroups;

class HeapUseTest {
  private static final Map<Class<?>, Integer> SIZES =
      Map.of(double.class, 8, long.class, 8, short.class, 2, byte.class, 1, boolean.class, 1);

  /** Pixels decide the first, short blocks the second, and modes and rings the third. */
  @ParameterizedTest
  @CsvSource({"32, 64, 0.95", "64, 32, 0.1", "128, 256, 0.002"})
  void thePlanIsWhatASolverHolds(int nside, int lmax, double share) throws IllegalAccessException {
    Random random = new Random(1);
    PixelSet pixels = PixelSet.where(new Healpix(nside), pixel -> random.nextDouble() < share);
    DataLayout layout = DataLayout.temperature(pixels);
    Observation sky =
        Observation.temperature(
            pixels,
            random.doubles(pixels.size()).toArray(),
            filled(pixels.size(), 1),
            filled(lmax + 1, 1),
            Templates.none().withMonopole(layout).withDipole(layout));
    Covariance point = Covariance.of(SpectrumMatrix.of(filled(lmax + 1, 1e-5)));
    SubsetGroups groups = SubsetGroups.forDepth(sky, List.of(point.signal()));
    MemoryPlan plan = MemoryPlan.of(sky, groups, Lanes.best(), 1L << 40, 1);
    GradientSolver solver = new GradientSolver(sky, plan.groups(), plan, 1, 100);
    List<Covariance> nearby = List.of(Covariance.of(point.signal().times(1.001)));
    solver.solve(
        new SolveRequest(new int[] {Realizations.DATA}, List.of(point), point, nearby, true));
    double planned = (double) plan.bytes() - HeapUse.OVERHEAD - FactorEstimate.tableBytes(1, lmax);
    double held = (double) reachableBytes(solver);
    assertThat(planned / held, closeTo(1.05, 0.07));
    solver.release();
    assertThat((double) reachableBytes(solver), lessThan(0.25 * held));
  }

  @Test
  void aSmallMapKeepsNoMorePreconditionersThanItsHeapHolds() throws IllegalAccessException {
    Observation sky = TestSky.cut(16, 10);
    SubsetGroups groups = SubsetGroups.standard(sky.layout());
    MemoryPlan ample = MemoryPlan.of(sky, groups, Lanes.best(), 1L << 40, 1);
    assertThat(ample.anchors(), is(4));
    long heap = (long) ((ample.bytes() + 1000) / Memory.usableShare());
    MemoryPlan tight = MemoryPlan.of(sky, groups, Lanes.best(), heap, 1);
    GradientSolver solver = new GradientSolver(sky, groups, tight, 1, 100);
    for (double amplitude : new double[] {1, 10, 100}) {
      solver.prepare(TestSky.covariance(sky, amplitude));
    }
    long planned = tight.bytes() - HeapUse.OVERHEAD - FactorEstimate.tableBytes(1, sky.lmax());
    assertThat((double) reachableBytes(solver), lessThan(1.1 * (double) planned));
  }

  private static double[] filled(int length, double value) {
    double[] array = new double[length];
    Arrays.fill(array, value);
    return array;
  }

  /** With headers of 12 bytes and references of 4, as in any heap under 32 GB. */
  private static long reachableBytes(Object root) throws IllegalAccessException {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> waiting = new ArrayDeque<>(List.of(root));
    long total = 0;
    while (!waiting.isEmpty()) {
      Object next = waiting.pop();
      if (seen.add(next)) {
        total += (ownBytes(next, waiting) + 7) / 8 * 8;
      }
    }
    return total;
  }

  private static long ownBytes(Object object, Deque<Object> parts) throws IllegalAccessException {
    Class<?> type = object.getClass();
    if (type.isArray()) {
      if (object instanceof Object[] elements) {
        Arrays.stream(elements).filter(Objects::nonNull).forEach(parts::push);
      }
      return 16 + (long) SIZES.getOrDefault(type.getComponentType(), 4) * Array.getLength(object);
    }
    if (object instanceof Map<?, ?> map) {
      parts.push(map.values().toArray());
    } else if (object instanceof Collection<?> collection) {
      parts.push(collection.toArray());
    }
    long bytes = 12;
    for (Field field : type.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        bytes += SIZES.getOrDefault(field.getType(), 4);
        if (!field.getType().isPrimitive()
            && field.trySetAccessible()
            && field.get(object) != null) {
          parts.push(field.get(object));
        }
      }
    }
    return bytes;
  }
}
