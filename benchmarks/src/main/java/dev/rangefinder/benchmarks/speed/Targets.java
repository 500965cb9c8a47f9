package dev.rangefinder.benchmarks.speed;

import java.math.BigDecimal;
import java.util.Locale;

/** Prints measured figures beside their targets, and remembers whether any was missed. */
public final class Targets {
  private boolean missed;

  /** Prints a figure that should not exceed {@code limit}. */
  public void atMost(String what, double figure, double limit, String detail) {
    print(what, figure, "<=", limit, figure <= limit, detail);
  }

  /** Prints a figure that should reach {@code limit}. */
  public void atLeast(String what, double figure, double limit, String detail) {
    print(what, figure, ">=", limit, figure >= limit, detail);
  }

  /** 1 if a target was missed, else 0. */
  public int exitStatus() {
    return missed ? 1 : 0;
  }

  private void print(
      String what, double figure, String relation, double limit, boolean met, String detail) {
    missed |= !met;
    System.out.printf(
        Locale.ROOT,
        "%-58s %8.2f  target %s %-6s %-6s  %s%n",
        what,
        figure,
        relation,
        BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString(),
        met ? "met" : "MISSED",
        detail);
  }
}
