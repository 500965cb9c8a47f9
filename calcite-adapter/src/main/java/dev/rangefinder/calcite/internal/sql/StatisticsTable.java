package dev.rangefinder.calcite.internal.sql;

import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.ColumnGroup;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.TimeZone;
import java.util.stream.Collectors;
import org.apache.calcite.DataContext;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.parser.SqlParserUtil;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** The system table {@code rangefinder.statistics}, with a row for each analysed table. */
public final class StatisticsTable extends AbstractTable implements ScannableTable {
  private final StatisticsCatalog catalog;
  private final Casing casing;

  private StatisticsTable(StatisticsCatalog catalog, Casing casing) {
    this.catalog = catalog;
    this.casing = casing;
  }

  /** Adds the table to a connection, with names in the case that needs no quotes there. */
  public static void addTo(CalciteConnection connection, StatisticsCatalog catalog) {
    Casing casing = connection.config().unquotedCasing();
    String schema = SqlParserUtil.toCase("rangefinder", casing);
    CalciteSchema root = CalciteSchema.from(connection.getRootSchema());
    if (root.getSubSchema(schema, false) == null) {
      root.add(schema, new AbstractSchema())
          .add(SqlParserUtil.toCase("statistics", casing), new StatisticsTable(catalog, casing));
    }
  }

  @Override
  public Schema.TableType getJdbcTableType() {
    return Schema.TableType.SYSTEM_TABLE;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    return types
        .builder()
        .add(name("schema_name"), SqlTypeName.VARCHAR)
        .add(name("table_name"), SqlTypeName.VARCHAR)
        .add(name("kinds"), SqlTypeName.VARCHAR)
        .add(name("column_groups"), SqlTypeName.VARCHAR)
        .add(name("bytes"), SqlTypeName.INTEGER)
        .add(name("row_count"), SqlTypeName.BIGINT)
        .add(name("analyzed_at"), SqlTypeName.TIMESTAMP)
        .add(name("age_seconds"), SqlTypeName.BIGINT)
        .add(name("sampled_rows"), SqlTypeName.INTEGER)
        .add(name("links"), SqlTypeName.VARCHAR)
        .build();
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext context) {
    TimeZone zone = DataContext.Variable.TIME_ZONE.get(context);
    return Linq4j.asEnumerable(
        catalog.entries().stream()
            .sorted(Comparator.comparing(entry -> entry.table().toString()))
            .map(entry -> row(entry, zone))
            .toList());
  }

  private String name(String lowerCase) {
    return SqlParserUtil.toCase(lowerCase, casing);
  }

  private static @Nullable Object[] row(CatalogEntry entry, TimeZone zone) {
    TableStatistics statistics = entry.statistics();
    List<TableStatistics.SynopsisInfo> synopses = statistics.synopses();
    long analyzedAt = entry.analyzedAt().toEpochMilli();
    return new Object[] {
      String.join(".", Util.skipLast(entry.table())),
      Util.last(entry.table()),
      synopses.stream().map(s -> s.kind()).distinct().collect(Collectors.joining(", ")),
      synopses.stream().map(s -> names(s.group(), statistics)).collect(Collectors.joining(", ")),
      statistics.toBytes().length,
      statistics.rowCount(),
      analyzedAt + zone.getOffset(analyzedAt),
      Duration.between(entry.analyzedAt(), Instant.now()).toSeconds(),
      statistics.sampledRows(),
      String.join("; ", statistics.links())
    };
  }

  private static String names(ColumnGroup group, TableStatistics statistics) {
    return group.allColumns().stream()
        .map(column -> statistics.columns().get(column).name())
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
