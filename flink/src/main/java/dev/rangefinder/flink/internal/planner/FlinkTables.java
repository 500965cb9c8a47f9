package dev.rangefinder.flink.internal.planner;

import dev.rangefinder.calcite.host.HostTables;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.util.Casing;
import org.apache.flink.table.catalog.CatalogBaseTable.TableKind;
import org.apache.flink.table.catalog.Column.ComputedColumn;
import org.apache.flink.table.catalog.ContextResolvedTable;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.catalog.UnresolvedIdentifier;
import org.apache.flink.table.planner.calcite.FlinkTypeFactory;
import org.apache.flink.table.planner.plan.optimize.program.BatchOptimizeContext;
import org.apache.flink.table.types.logical.RowType;

/** The tables of a session, for an analysis. */
record FlinkTables(BatchOptimizeContext context) implements HostTables {
  /** A call whose first argument is a column, as Flink writes it: {@code `f`(`column`, ...)}. */
  private static final Pattern CALL_ON_COLUMN =
      Pattern.compile("(?:`[^`]*`\\.)*`?(\\w+)`?\\(`((?:[^`]|``)+)`[,)].*");

  @Override
  public Casing unquotedCasing() {
    return Casing.UNCHANGED;
  }

  @Override
  public List<String> statisticsName(List<String> typed) {
    return StatisticsNames.of(qualified(typed), context.getCatalogManager());
  }

  @Override
  public Rows rows(List<String> typed) {
    ObjectIdentifier name = qualified(typed);
    ContextResolvedTable table =
        context
            .getCatalogManager()
            .getTable(name)
            .orElseThrow(
                () -> new IllegalArgumentException("there is no table " + name.asSummaryString()));
    if (table.getTable().getTableKind() == TableKind.VIEW
        && StatisticsNames.streamOf(table).isEmpty()) {
      throw new IllegalArgumentException(
          name.asSummaryString() + " is a view; analyse the tables that it reads");
    }
    return new FlinkRows(context, name, columnsOf(table.getResolvedSchema()));
  }

  private ObjectIdentifier qualified(List<String> typed) {
    return context.getCatalogManager().qualifyIdentifier(UnresolvedIdentifier.of(typed));
  }

  private List<Column> columnsOf(ResolvedSchema schema) {
    Set<String> parsed = parsedAsGeometries(schema);
    FlinkTypeFactory types = (FlinkTypeFactory) context.getFlinkRelBuilder().getTypeFactory();
    RowType physical = (RowType) schema.toPhysicalRowDataType().getLogicalType();
    return types.buildRelNodeRowType(physical).getFieldList().stream()
        .map(
            field ->
                new Column(
                    field.getName(),
                    parsed.contains(field.getName())
                        ? ColumnType.GEOMETRY
                        : FlinkHost.familyOf(field.getType())))
        .toList();
  }

  /** The columns of text or bytes from which the table computes geometries. */
  private static Set<String> parsedAsGeometries(ResolvedSchema schema) {
    Set<String> names = new HashSet<>();
    for (var column : schema.getColumns()) {
      if (column instanceof ComputedColumn computed) {
        Matcher call = CALL_ON_COLUMN.matcher(computed.getExpression().asSummaryString());
        if (call.matches()
            && SedonaFunctions.PARSERS.contains(call.group(1).toUpperCase(Locale.ROOT))) {
          names.add(call.group(2).replace("``", "`"));
        }
      }
    }
    return names;
  }
}
