package dev.rangefinder.internal.toolkit;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import dev.rangefinder.synopsis.BuildContext;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;

/** Does independent pieces of a build side by side. Their results never depend on the threads. */
public record BuildThreads(int count) {
  /** The caller's thread alone. */
  public static final BuildThreads ONE = new BuildThreads(1);

  /** A build's context that has threads to lend. */
  public interface Lender {
    /** Its threads. */
    BuildThreads threads();
  }

  /** The threads that a build may use. */
  public static BuildThreads of(BuildContext context) {
    return context instanceof Lender lender ? lender.threads() : ONE;
  }

  /** Returns the results in the order of the pieces, or throws what the first to fail threw. */
  public <T, R> List<R> map(List<T> pieces, Function<T, R> work) {
    if (Math.min(count, pieces.size()) <= 1) {
      return pieces.stream().map(work).toList();
    }
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(count, pieces.size()));
    try {
      List<Future<R>> results =
          pieces.stream().map(piece -> pool.submit(() -> work.apply(piece))).toList();
      return results.stream().map(BuildThreads::await).toList();
    } finally {
      pool.shutdownNow();
    }
  }

  /** Returns another thread's result, or throws what that thread threw. */
  public static <T> T await(Future<T> result) {
    try {
      return result.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      Cancellation.check();
      throw new IllegalStateException(e);
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw new IllegalStateException(e);
    }
  }
}
