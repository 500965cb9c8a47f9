package dev.rangefinder.internal.join;

import dev.rangefinder.internal.filter.TableColumn;
import java.util.HashMap;
import java.util.Map;

/** Which columns of a join's inputs some equalities make equal. */
final class EqualColumns {
  private final Map<TableColumn, TableColumn> parents = new HashMap<>();

  /** Adds an equality, and returns whether it says anything new. */
  boolean add(JoinGraph.Equality edge) {
    boolean isNew = !implies(edge);
    if (isNew) {
      parents.put(
          find(new TableColumn(edge.left(), edge.leftColumn())),
          find(new TableColumn(edge.right(), edge.rightColumn())));
    }
    return isNew;
  }

  boolean implies(JoinGraph.Equality edge) {
    return find(new TableColumn(edge.left(), edge.leftColumn()))
        .equals(find(new TableColumn(edge.right(), edge.rightColumn())));
  }

  private TableColumn find(TableColumn column) {
    TableColumn parent = parents.get(column);
    return parent == null ? column : find(parent);
  }
}
