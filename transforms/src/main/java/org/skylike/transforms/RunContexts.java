package org.skylike.transforms;

import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.apache.beam.sdk.util.SerializableUtils;
import org.jspecify.annotations.Nullable;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.lanes.Lanes;
import org.skylike.schemas.Run;

/**
 * The problems of one loader's runs, with their preconditioners and workspace, as the JVM that asks
 * for them keeps them. So only summaries are shuffled. Loaders that serialise alike share them.
 */
public final class RunContexts implements Serializable {
  private static final long serialVersionUID = 1;

  private record Key(UUID loader, String specification, @Nullable Map<String, String> checksums) {}

  /** One for the JVM, because a runner makes many copies of each step and they share one heap. */
  private static final ContextCache<Key> CACHE =
      new ContextCache<>(Runtime.getRuntime().maxMemory() / 2);

  static {
    JobEnd.watch(RunContexts.class, CACHE::clear);
  }

  private final ProblemLoader loader;
  private final UUID identity;

  private RunContexts(ProblemLoader loader) {
    this.loader = loader;
    identity = identityOf(loader);
  }

  public static RunContexts of(ProblemLoader loader) {
    return new RunContexts(loader);
  }

  /** A run's context, loaded now if this JVM does not hold it. */
  public FitContext get(Run run) {
    return CACHE.get(key(run), () -> context(loader.load(run)));
  }

  /** Does heavy work for a run, waiting first while other runs leave it no room in the heap. */
  public <T> T work(Run run, Function<FitContext, T> work) {
    return CACHE.work(key(run), () -> context(loader.load(run)), work);
  }

  /** Keeps what the loader would give for a run, when it has been read already. */
  public void keep(Run run, FitProblem problem) {
    CACHE.get(key(run), () -> context(problem));
  }

  /** Gives up what was kept for a run, so that another loader can hold it instead. */
  public Optional<FitProblem> take(Run run) {
    return CACHE.take(key(run)).map(FitContext::problem);
  }

  private static UUID identityOf(ProblemLoader loader) {
    try {
      // Of a copy, since a hash table serialises alike only from its first round trip on.
      return UUID.nameUUIDFromBytes(
          SerializableUtils.serializeToByteArray(SerializableUtils.clone(loader)));
    } catch (IllegalArgumentException notSerialisable) {
      // It can still serve in this JVM.
      return UUID.randomUUID();
    }
  }

  private Key key(Run run) {
    return new Key(identity, run.getSpecification(), run.getChecksums());
  }

  private static FitContext context(FitProblem problem) {
    return new FitContext(problem, Lanes.best());
  }
}
