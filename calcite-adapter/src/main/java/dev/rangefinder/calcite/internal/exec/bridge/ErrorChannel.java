package dev.rangefinder.calcite.internal.exec.bridge;

import org.jspecify.annotations.Nullable;

/**
 * Carries a row's {@link DeferredErrors deferred error} from one of our operators to the next, past
 * Calcite's projections, whose rows have no room for a mark. Those pass on one row at a time, on
 * the caller's thread, so the error belongs to the row that arrives next.
 */
@SuppressWarnings("ThreadLocalUsage") // One plan may run on several threads, and is then dropped.
final class ErrorChannel {
  private final ThreadLocal<@Nullable RuntimeException> pending = new ThreadLocal<>();

  /** Spares the look-up in the usual case. Only a thread's own writes matter to it. */
  private boolean isUsed;

  /** Says why the latest row is in doubt, or that it is not. */
  void send(@Nullable RuntimeException fault) {
    if (fault != null) {
      isUsed = true;
      pending.set(fault);
    } else if (isUsed) {
      pending.remove();
    }
  }

  @Nullable RuntimeException receive() {
    RuntimeException fault = isUsed ? pending.get() : null;
    send(null);
    return fault;
  }
}
