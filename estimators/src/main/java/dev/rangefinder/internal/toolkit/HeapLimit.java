package dev.rangefinder.internal.toolkit;

/** The rule that loaded statistics take at most eight times their budget in heap. */
public final class HeapLimit {
  /** Lets a planner bound its heap by its tables' budgets, and leaves room to unpack the bytes. */
  public static final long PER_BUDGET_BYTE = 8;

  private HeapLimit() {}

  /**
   * The heap that is left for a kind's main arrays, for each byte of its budget. It differs from
   * kind to kind, because they keep different things beside those arrays.
   *
   * @param storedCopies how many copies of its stored bytes the loaded synopsis also holds
   * @param margin what is set aside for the small objects that the kind does not count
   */
  public static double perBudgetByte(int storedCopies, double margin) {
    return PER_BUDGET_BYTE - storedCopies - margin;
  }
}
