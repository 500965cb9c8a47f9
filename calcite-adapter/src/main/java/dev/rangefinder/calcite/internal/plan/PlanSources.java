package dev.rangefinder.calcite.internal.plan;

import dev.rangefinder.table.TableLink;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;

/**
 * The tables that a logical plan reads, those of its sub-queries too, and the keys on which it
 * joins them.
 */
public final class PlanSources {
  private final List<RelOptTable> tables = new ArrayList<>();
  private final Set<TableLink> links = new LinkedHashSet<>();
  private final Map<CorrelationId, List<Optional<Origin>>> outerRows = new HashMap<>();

  private PlanSources() {}

  /** Reads a plan, without asking for any metadata. */
  public static PlanSources of(RelNode plan) {
    PlanSources sources = new PlanSources();
    sources.visit(plan);
    return sources;
  }

  /** The scanned tables. */
  public List<RelOptTable> tables() {
    return tables;
  }

  /** The columns that its equalities and its IN tests join. */
  public List<TableLink> links() {
    return List.copyOf(links);
  }

  /** A column of the table that was scanned so many scans into the plan. */
  private record Origin(int scan, String column) {}

  /** Returns where each of a node's fields comes from. */
  private List<Optional<Origin>> visit(RelNode rel) {
    if (rel instanceof TableScan scan) {
      tables.add(scan.getTable());
      return scan.getRowType().getFieldNames().stream()
          .map(name -> Optional.of(new Origin(tables.size() - 1, name)))
          .toList();
    }
    List<Optional<Origin>> fields = new ArrayList<>();
    rel.getInputs().forEach(input -> fields.addAll(visit(input)));
    rel.getVariablesSet().forEach(variable -> outerRows.put(variable, fields));
    Equalities equalities = new Equalities(fields);
    rel.accept(equalities);
    equalities.addLinks();
    if (rel instanceof Project project) {
      return project.getProjects().stream().map(equalities::originOf).toList();
    } else if (rel instanceof Aggregate aggregate) {

      return IntStream.range(0, rel.getRowType().getFieldCount())
          .mapToObj(
              i ->
                  i < aggregate.getGroupCount()
                      ? fields.get(aggregate.getGroupSet().nth(i))
                      : Optional.<Origin>empty())
          .toList();
    }
    int width = rel.getRowType().getFieldCount();
    return rel instanceof Filter || rel instanceof Join || rel instanceof Sort
        ? fields.subList(0, width)
        : Collections.nCopies(width, Optional.empty());
  }

  /** Collects a node's equalities. Those between the same two scans are one key. */
  private final class Equalities extends RexShuttle {
    private final List<Optional<Origin>> fields;
    private final Map<List<Integer>, SortedMap<String, String>> keys = new LinkedHashMap<>();

    Equalities(List<Optional<Origin>> fields) {
      this.fields = fields;
    }

    @Override
    public RexNode visitCall(RexCall call) {
      if (call.isA(SqlKind.EQUALS)) {
        add(originOf(call.getOperands().get(0)), originOf(call.getOperands().get(1)));
      }
      return super.visitCall(call);
    }

    @Override
    public RexNode visitSubQuery(RexSubQuery query) {
      List<Optional<Origin>> inner = visit(query.rel);
      for (int i = 0; query.isA(SqlKind.IN) && i < query.getOperands().size(); i++) {
        add(originOf(query.getOperands().get(i)), inner.get(i));
      }
      return super.visitSubQuery(query);
    }

    private Optional<Origin> originOf(RexNode node) {
      RexNode bare = RexUtil.removeCast(node);
      if (bare instanceof RexFieldAccess access
          && access.getReferenceExpr() instanceof RexCorrelVariable row) {
        return at(outerRows.getOrDefault(row.id, List.of()), access.getField().getIndex());
      }
      return bare instanceof RexInputRef field ? at(fields, field.getIndex()) : Optional.empty();
    }

    private static Optional<Origin> at(List<Optional<Origin>> origins, int index) {
      return index < origins.size() ? origins.get(index) : Optional.empty();
    }

    private void add(Optional<Origin> one, Optional<Origin> other) {
      if (one.isPresent() && other.isPresent() && one.get().scan != other.get().scan) {
        Origin first = one.get().scan < other.get().scan ? one.get() : other.get();
        Origin second = one.get().scan < other.get().scan ? other.get() : one.get();
        keys.computeIfAbsent(List.of(first.scan, second.scan), any -> new TreeMap<>())
            .putIfAbsent(first.column, second.column);
      }
    }

    void addLinks() {
      keys.forEach(
          (scans, key) ->
              links.add(
                  new TableLink(
                      tables.get(scans.get(0)).getQualifiedName(),
                      List.copyOf(key.keySet()),
                      tables.get(scans.get(1)).getQualifiedName(),
                      List.copyOf(key.values()))));
    }
  }
}
