package org.skylike.transforms;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.fit.FitContext;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.subset.DeterminantPart;
import org.skylike.schemas.Determinant;
import org.skylike.schemas.DeterminantGrid;
import org.skylike.schemas.DeterminantShard;
import org.skylike.schemas.DeterminantShare;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FitState;

/** Splits a round's determinants over points and subsets, computes the pieces, and adds them up. */
final class DeterminantShards {
  private static final int POINTS_PER_SHARD = Lanes.MAX_WIDTH;

  private DeterminantShards() {}

  /** A run that no longer loads gets one shard, which says why. */
  static List<DeterminantShard> split(FitState state, RunContexts contexts) {
    return FitStates.orFailure(
        () -> split(state, contexts.get(state.getRun())),
        failure ->
            List.of(
                new DeterminantShard(
                    state.getRun(), FitStates.nextRound(state), 0, 0, List.of(), failure)));
  }

  static DeterminantShare compute(DeterminantShard shard, RunContexts contexts) {
    if (shard.getFailure() != null) {
      return failed(shard, shard.getFailure());
    }
    return FitStates.orFailure(
        () -> contexts.work(shard.getRun(), context -> compute(shard, context)),
        failure -> failed(shard, failure));
  }

  /** Adds in the order of the shards, so that the order of arrival does not reach the last bit. */
  static DeterminantGrid add(Iterable<DeterminantShare> unordered) {
    Map<Integer, List<DeterminantShare>> byFirstPoint = new TreeMap<>();
    for (DeterminantShare share : unordered) {
      if (share.getFailure() != null) {
        return new DeterminantGrid(List.of(), share.getFailure());
      }
      byFirstPoint
          .computeIfAbsent(share.getShard().getFirstPoint(), first -> new ArrayList<>())
          .add(share);
    }
    List<Determinant> determinants = new ArrayList<>();
    for (List<DeterminantShare> shares : byFirstPoint.values()) {
      shares.sort(Comparator.comparingInt(share -> share.getShard().getShard()));
      DeterminantShard shard = shares.get(0).getShard();
      for (int i = 0; i < shard.getPoints().size(); i++) {
        determinants.add(
            new Determinant(
                shard.getRun().getId(),
                shard.getRound(),
                shard.getFirstPoint() + i,
                shard.getPoints().get(i),
                sum(shares, i).logDeterminant()));
      }
    }
    return DeterminantGrid.newBuilder().setDeterminants(determinants).build();
  }

  private static List<DeterminantShard> split(FitState state, FitContext context) {
    List<double[]> points = FitStates.round(context, state).determinantPoints();
    List<DeterminantShard> shards = new ArrayList<>();
    for (int first = 0; first < points.size(); first += POINTS_PER_SHARD) {
      List<List<Double>> some =
          Records.lists(points.subList(first, Math.min(points.size(), first + POINTS_PER_SHARD)));
      for (int shard = 0; shard < context.determinant().shards(); shard++) {
        shards.add(
            new DeterminantShard(state.getRun(), FitStates.nextRound(state), shard, first, some));
      }
    }
    return shards;
  }

  private static DeterminantShare compute(DeterminantShard shard, FitContext context) {
    List<Covariance> points =
        shard.getPoints().stream().map(Records::array).map(context.problem()::covariance).toList();
    List<DeterminantPart> parts = context.determinant().parts(points, shard.getShard());
    if (shard.getShard() == 0) {
      FitMetrics.DETERMINANTS.counter().inc(points.size());
    }
    return DeterminantShare.newBuilder()
        .setShard(shard)
        .setLogVariances(parts.stream().map(DeterminantPart::logVariances).toList())
        .setTemplateProducts(
            Records.lists(parts.stream().map(DeterminantPart::templateProducts).toList()))
        .build();
  }

  private static DeterminantShare failed(DeterminantShard shard, Failure failure) {
    return new DeterminantShare(shard, List.of(), List.of(), failure);
  }

  private static DeterminantPart sum(List<DeterminantShare> shares, int point) {
    return DeterminantPart.sum(
        shares.stream()
            .map(
                share ->
                    new DeterminantPart(
                        share.getLogVariances().get(point),
                        Records.array(share.getTemplateProducts().get(point))))
            .toList());
  }
}
