package dev.rangefinder.ignite.internal.analysis;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.host.Host;
import dev.rangefinder.calcite.host.HostTables;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.avatica.util.Casing;
import org.apache.ignite.internal.GridKernalContext;
import org.apache.ignite.internal.processors.query.GridQueryTypeDescriptor;
import org.apache.ignite.internal.processors.query.QueryUtils;
import org.apache.ignite.internal.processors.query.calcite.CalciteQueryProcessor;
import org.apache.ignite.internal.processors.query.calcite.schema.IgniteCacheTable;
import org.apache.ignite.internal.processors.query.calcite.util.Commons;

/**
 * A cluster's SQL tables, for an analysis.
 *
 * @param node the node that analyses them
 */
public record IgniteTables(GridKernalContext node) implements HostTables {
  /** Every table starts with its entries' whole key and value. */
  public static final Set<String> VIRTUAL_COLUMNS =
      Set.of(QueryUtils.KEY_FIELD_NAME, QueryUtils.VAL_FIELD_NAME);

  /** The name under which a table's statistics are kept. */
  public static List<String> nameOf(GridQueryTypeDescriptor table) {
    return List.of(table.schemaName(), table.tableName());
  }

  @Override
  public Casing unquotedCasing() {
    return Casing.TO_UPPER;
  }

  @Override
  public List<String> statisticsName(List<String> typed) {
    checkArgument(typed.size() <= 2, "%s is more than a schema and a table", typed);
    return typed.size() == 1 ? List.of(QueryUtils.DFLT_SCHEMA, typed.get(0)) : typed;
  }

  @Override
  public Rows rows(List<String> typed) {
    List<String> name = statisticsName(typed);
    IgniteCacheTable table = find(name);
    table.authorize(IgniteCacheTable.Operation.READ);
    table.ensureCacheStarted();
    List<Column> columns =
        table.getRowType(Commons.typeFactory()).getFieldList().stream()
            .filter(field -> !VIRTUAL_COLUMNS.contains(field.getName()))
            .map(field -> new Column(field.getName(), Host.CALCITE.typeOf(field.getType())))
            .toList();
    checkArgument(
        !columns.isEmpty(),
        "%s has only _KEY and _VAL, which get no statistics",
        String.join(".", name));
    return new PartitionedRows(node.grid(), table.descriptor().cacheContext(), name, columns);
  }

  private IgniteCacheTable find(List<String> name) {
    CalciteQueryProcessor engine =
        requireNonNull(Commons.lookupComponent(node, CalciteQueryProcessor.class));
    String text = String.join(".", name);
    Object table =
        Optional.ofNullable(engine.schemaHolder().schema(name.get(0)))
            .map(schema -> schema.tables().get(name.get(1)))
            .orElseThrow(() -> new IllegalArgumentException("there is no table " + text));
    checkArgument(table instanceof IgniteCacheTable, "%s is a view, and not a table", text);
    return (IgniteCacheTable) table;
  }
}
