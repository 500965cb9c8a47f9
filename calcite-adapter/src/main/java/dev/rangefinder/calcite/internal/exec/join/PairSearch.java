package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.index.OccupancyGrid;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Finds the pairs that a streamed row makes with one block of held rows. */
interface PairSearch {
  /** Takes a pair that meets the join's condition, or is in doubt. */
  @FunctionalInterface
  interface PairVisitor {
    /** Returns whether more pairs are needed. */
    boolean accept(int held, Object[] pair, @Nullable RuntimeException fault);
  }

  /** Starts the search of a block. */
  @FunctionalInterface
  interface SearchFactory {
    PairSearch over(List<Object[]> held);
  }

  /** Visits each pair once. {@code isWanted} says which held rows are still worth testing. */
  void visit(Object[] streamed, IntPredicate isWanted, PairVisitor visitor);

  /** Where the shape of every partner of the held rows reaches, if that is known. */
  default Optional<OccupancyGrid> coverage() {
    return Optional.empty();
  }
}
