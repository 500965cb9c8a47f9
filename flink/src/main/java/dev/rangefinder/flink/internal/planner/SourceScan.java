package dev.rangefinder.flink.internal.planner;

import dev.rangefinder.calcite.host.ScanDescription;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.planner.connectors.DynamicSourceUtils;
import org.apache.flink.table.planner.plan.abilities.source.FilterPushDownSpec;
import org.apache.flink.table.planner.plan.abilities.source.LimitPushDownSpec;
import org.apache.flink.table.planner.plan.abilities.source.PartitionPushDownSpec;
import org.apache.flink.table.planner.plan.abilities.source.ProjectPushDownSpec;
import org.apache.flink.table.planner.plan.abilities.source.ReadingMetadataSpec;
import org.apache.flink.table.planner.plan.abilities.source.SourceAbilityContext;
import org.apache.flink.table.planner.plan.abilities.source.SourceAbilitySpec;
import org.apache.flink.table.planner.plan.schema.TableSourceTable;
import org.apache.flink.table.types.logical.RowType;

/**
 * Reads what was pushed into a table's source. It gives no size: Flink's is a default, a guess from
 * a file's first lines, or the count of an analysis that may be older than ours.
 */
final class SourceScan {
  /** Stands for all that a source returns beside its columns: metadata, and parts of rows. */
  private static final String OTHER_FIELDS = "$other";

  private final TableSourceTable table;
  private final RexBuilder builder;
  private final RelDataType columns;

  private SourceScan(TableSourceTable table, RexBuilder builder, List<Column> stored) {
    this.table = table;
    this.builder = builder;
    RowType physical = (RowType) schema().toPhysicalRowDataType().getLogicalType();
    var all = builder.getTypeFactory().builder();
    for (RelDataTypeField field :
        table.flinkTypeFactory().buildRelNodeRowType(physical).getFieldList()) {
      int index = field.getIndex();
      all.add(
          field.getName(),
          index < stored.size() ? asStored(field.getType(), stored.get(index)) : field.getType());
    }
    this.columns = all.add(OTHER_FIELDS, SqlTypeName.ANY).nullable(true).build();
  }

  static Optional<ScanDescription> describe(
      TableSourceTable table, RexBuilder builder, StatisticsCatalog catalog) {
    return StatisticsNames.of(
            table.contextResolvedTable(), table.flinkContext().getCatalogManager())
        .flatMap(catalog::get)
        .flatMap(
            entry ->
                new SourceScan(table, builder, entry.statistics().columns())
                    .describe(entry.table()));
  }

  private ResolvedSchema schema() {
    return table.contextResolvedTable().getResolvedSchema();
  }

  /**
   * A file's types are inferred by the command line and declared in Flink. Numbers may be whole in
   * one alone, and Flink holds geometries as text or bytes.
   */
  private RelDataType asStored(RelDataType declared, Column stored) {
    SqlTypeName type;
    if (stored.type() == ColumnType.GEOMETRY && SqlTypeUtil.isString(declared)) {
      type = SqlTypeName.GEOMETRY;
    } else if (stored.type().isNumeric() && SqlTypeUtil.isNumeric(declared)) {
      type = stored.type() == ColumnType.REAL ? SqlTypeName.DOUBLE : SqlTypeName.BIGINT;
    } else {
      return declared;
    }
    return builder.getTypeFactory().createSqlType(type);
  }

  private Optional<ScanDescription> describe(List<String> name) {
    ScanDescription scan = ScanDescription.of(name, columns);
    List<RexNode> conditions = new ArrayList<>();
    RowType produced = DynamicSourceUtils.createProducedType(schema(), table.tableSource());
    for (SourceAbilitySpec spec : table.abilitySpecs()) {
      if (spec instanceof FilterPushDownSpec filter) {
        conditions.addAll(enforced(filter.getPredicates(), produced));
      } else if (spec instanceof PartitionPushDownSpec partitions) {
        conditions.add(
            RexUtil.composeDisjunction(
                builder, partitions.getPartitions().stream().map(this::isIn).toList()));
      } else if (spec instanceof LimitPushDownSpec limit) {
        // The limit shows only in the digest, as limit=[10].
        String digest = limit.getDigests(contextOf(produced));
        scan = scan.withLimit(Long.parseLong(digest.replaceAll("\\D", "")));
      } else if (!(spec instanceof ProjectPushDownSpec || spec instanceof ReadingMetadataSpec)) {
        return Optional.empty();
      }
      produced = spec.getProducedType().orElse(produced);
    }
    return Optional.of(
        scan.withVirtualColumns(Set.of(OTHER_FIELDS))
            .withFilter(RexUtil.composeConjunction(builder, conditions))
            .withProjection(
                table.getRowType().getFieldList().stream()
                    .map(field -> column(field.getName(), field.getType()))
                    .toList()));
  }

  /** A source may take filters as a hint and leave them above the scan, as that of files does. */
  private List<RexNode> enforced(List<RexNode> accepted, RowType input) {
    if (accepted.isEmpty() || leavesAbove(accepted, input)) {
      return List.of();
    }
    return new RexShuttle() {
      @Override
      public RexNode visitInputRef(RexInputRef field) {
        return column(input.getFieldNames().get(field.getIndex()), field.getType());
      }
    }.apply(accepted);
  }

  private boolean leavesAbove(List<RexNode> accepted, RowType input) {
    try {
      return FilterPushDownSpec.apply(accepted, table.tableSource().copy(), contextOf(input))
              .getRemainingFilters()
              .size()
          >= accepted.size();
    } catch (RuntimeException e) {
      // A source that has since dropped the filters' columns must be the one that applies them.
      return false;
    }
  }

  private SourceAbilityContext contextOf(RowType input) {
    return new SourceAbilityContext(table.flinkContext(), table.flinkTypeFactory(), input);
  }

  private RexNode isIn(Map<String, String> partition) {
    List<RexNode> tests = new ArrayList<>();
    partition.forEach(
        (name, value) -> {
          RexNode key = RexInputRef.of(columns.getFieldNames().indexOf(name), columns);
          tests.add(
              value == null
                  ? builder.makeCall(SqlStdOperatorTable.IS_NULL, key)
                  : builder.makeCall(
                      SqlStdOperatorTable.EQUALS,
                      key,
                      builder.makeAbstractCast(key.getType(), builder.makeLiteral(value), false)));
        });
    return RexUtil.composeConjunction(builder, tests);
  }

  private RexNode column(String name, RelDataType type) {
    int index = columns.getFieldNames().indexOf(name);
    return new RexInputRef(index < 0 ? columns.getFieldCount() - 1 : index, type);
  }
}
