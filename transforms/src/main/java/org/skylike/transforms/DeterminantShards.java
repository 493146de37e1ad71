package org.skylike.transforms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.skylike.core.fit.DeterminantTask;
import org.skylike.core.fit.FitContext;
import org.skylike.core.subset.DeterminantPart;
import org.skylike.schemas.Determinant;
import org.skylike.schemas.DeterminantGrid;
import org.skylike.schemas.DeterminantShard;
import org.skylike.schemas.DeterminantShare;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FitState;

/**
 * Splits a round's passes over the subsets by point and by realization, and joins what they give.
 */
final class DeterminantShards {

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

  /** Joins in the order of the shards, which is that of their realizations. */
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
        DeterminantPart part = joined(shares, i);
        determinants.add(
            new Determinant(
                shard.getRun().getId(),
                shard.getRound(),
                shard.getFirstPoint() + i,
                shard.getPoints().get(i),
                part.logDeterminant(),
                Records.list(part.deviances())));
      }
    }
    return DeterminantGrid.newBuilder().setDeterminants(determinants).build();
  }

  private static List<DeterminantShard> split(FitState state, FitContext context) {
    List<DeterminantShard> shards = new ArrayList<>();
    int shard = 0;
    for (DeterminantTask task : FitStates.round(context, state).determinantTasks()) {
      boolean samePoints =
          !shards.isEmpty() && shards.get(shards.size() - 1).getFirstPoint() == task.firstPoint();
      shard = samePoints ? shard + 1 : 0;
      shards.add(
          new DeterminantShard(
              state.getRun(),
              FitStates.nextRound(state),
              shard,
              task.firstPoint(),
              Records.lists(task.points()),
              null,
              Records.list(task.drawnAt()),
              Arrays.stream(task.maps()).boxed().toList()));
    }
    return shards;
  }

  private static DeterminantShare compute(DeterminantShard shard, FitContext context) {
    List<DeterminantPart> parts =
        new DeterminantTask(
                shard.getFirstPoint(),
                shard.getPoints().stream().map(Records::array).toList(),
                Records.array(shard.getDrawnAt()),
                shard.getMaps().stream().mapToInt(map -> map).toArray())
            .run(context);
    if (shard.getShard() == 0) {
      FitMetrics.DETERMINANTS.counter().inc(parts.size());
    }
    return DeterminantShare.newBuilder()
        .setShard(shard)
        .setLogVariances(parts.stream().map(DeterminantPart::logVariances).toList())
        .setTemplateProducts(
            Records.lists(parts.stream().map(DeterminantPart::templateProducts).toList()))
        .setDeviances(Records.lists(parts.stream().map(DeterminantPart::deviances).toList()))
        .build();
  }

  private static DeterminantShare failed(DeterminantShard shard, Failure failure) {
    return new DeterminantShare(shard, List.of(), List.of(), failure);
  }

  private static DeterminantPart joined(List<DeterminantShare> shares, int point) {
    return DeterminantPart.joined(
        shares.stream()
            .map(
                share ->
                    new DeterminantPart(
                        share.getLogVariances().get(point),
                        Records.array(share.getTemplateProducts().get(point)),
                        Records.array(share.getDeviances().get(point))))
            .toList());
  }
}
