package dev.rangefinder.internal.toolkit;

import java.util.concurrent.CancellationException;

/** Lets a long build stop when its thread is interrupted. */
public final class Cancellation {
  private Cancellation() {}

  /** Ends the analysis if its thread has been interrupted. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the analysis was cancelled");
    }
  }
}
