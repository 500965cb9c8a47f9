package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.bridge.RowFunction;
import dev.rangefinder.calcite.internal.exec.index.PartnerIndex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.apache.calcite.linq4j.tree.Visitor;
import org.jspecify.annotations.Nullable;

/** Finds partners through a hash table on the held rows' keys. */
final class HashPartnerIndex implements PartnerIndex {
  private static final int NO_ROW = -1;

  private final List<RowFunction> heldKey;
  private final List<RowFunction> streamedKey;

  /** The first and the last position of each key's chain of rows. */
  private final Map<Object, int[]> chains = new HashMap<>();

  private final int[] nextRow;

  HashPartnerIndex(int heldRows, List<RowFunction> heldKey, List<RowFunction> streamedKey) {
    this.heldKey = heldKey;
    this.streamedKey = streamedKey;
    this.nextRow = new int[heldRows];
  }

  @Override
  public void add(int position, Object[] held) {
    Object key = keyOf(held, heldKey);
    if (key != null) {
      int[] ends = chains.computeIfAbsent(key, absent -> new int[] {position, position});
      nextRow[ends[1]] = position;
      nextRow[position] = NO_ROW;
      ends[1] = position;
    }
  }

  @Override
  public void visit(Object[] streamed, IntPredicate isWanted, Visitor visitor) {
    int[] ends = chains.get(keyOf(streamed, streamedKey));
    for (int row = ends == null ? NO_ROW : ends[0]; row != NO_ROW; row = nextRow[row]) {
      if (isWanted.test(row) && !visitor.accept(row, null)) {
        return;
      }
    }
  }

  /** Null if the row can have no partner. */
  private static @Nullable Object keyOf(Object[] row, List<RowFunction> parts) {
    if (parts.size() == 1) {
      return parts.get(0).apply(row);
    }
    List<@Nullable Object> key = new ArrayList<>(parts.size());
    parts.forEach(part -> key.add(part.apply(row)));
    return key.contains(null) ? null : key;
  }
}
