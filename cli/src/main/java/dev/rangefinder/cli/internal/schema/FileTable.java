package dev.rangefinder.cli.internal.schema;

import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.files.FoundTable;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** A table over a file, which is opened when it is first needed and again when it has changed. */
public sealed class FileTable extends AbstractTable implements ScannableTable, Rows
    permits ColumnarTable {
  /** Ends a version, and changes whenever a release gives some file other types or rows. */
  private static final String RULES = ", rules 2";

  private final FoundTable found;
  private final ReadOptions options;
  private final Consumer<DataFile> onOpen;
  private Supplier<Optional<TableStatistics>> stored = Optional::empty;
  private @Nullable FileContents contents;
  private String versionOfContents = "";

  FileTable(FoundTable found, ReadOptions options, Consumer<DataFile> onOpen) {
    this.found = found;
    this.options = options;
    this.onOpen = onOpen;
  }

  /** The file. */
  public Path path() {
    return found.path();
  }

  /** A text that changes when the file does, or the way in which it is read. */
  public String version() {
    return versionOfFile() + RULES;
  }

  /** The version as release 0.1.0 wrote it, which knew only the first three options. */
  private String versionOfFile() {
    String notation =
        "ReadOptions[encoding=%s, decimal=%s, dateOrder=%s]"
            .formatted(options.encoding(), options.decimal(), options.dateOrder());
    boolean isMore =
        !options.equals(
            new ReadOptions(options.encoding(), options.decimal(), options.dateOrder()));
    return found.version()
        + (options.equals(ReadOptions.NONE) ? "" : ", " + (isMore ? options : notation));
  }

  /**
   * Whether stored statistics are those of this file as it is read now. Where other rules read it
   * then, or another program did, the file is opened to compare.
   */
  public boolean isDescribedBy(CatalogEntry entry) {
    if (entry.sourceTag().equals(version())) {
      return true;
    }
    // Statistics from elsewhere, such as Spark, do not know the file, and scale with its rows.
    boolean isForeign = entry.sourceTag().isEmpty();
    if (!isForeign && !entry.sourceTag().equals(versionOfFile())) {
      return false;
    }
    DataFile file = contents().file();
    return file.columns().toString().equalsIgnoreCase(entry.statistics().columns().toString())
        && (isForeign || file.rowCount() == entry.statistics().rowCount());
  }

  /** Takes columns and size from current statistics, if any, so that planning reads no file. */
  public synchronized void describeBy(Supplier<Optional<TableStatistics>> statistics) {
    this.stored = statistics;
  }

  /** Reads the rows into memory, if they fit. */
  public void load() {
    contents().load();
  }

  /** The number of rows. */
  public long rowCount() {
    return description()
        .map(TableStatistics::rowCount)
        .orElseGet(() -> contents().file().rowCount());
  }

  @Override
  public List<Column> columns() {
    return description().map(TableStatistics::columns).orElseGet(() -> contents().file().columns());
  }

  @Override
  public void scan(int part, Consumer<@Nullable Object[]> sink) {
    contents().scan(sink);
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext context) {
    return contents().rows();
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    for (Column column : columns()) {
      row.add(column.name(), sqlType(column.type(), types)).nullable(true);
    }
    return row.build();
  }

  @Override
  public Statistic getStatistic() {
    return Statistics.of((double) rowCount(), List.of());
  }

  private synchronized Optional<TableStatistics> description() {
    return contents == null ? stored.get() : Optional.empty();
  }

  final synchronized FileContents contents() {
    String version = version();
    if (contents == null || !version.equals(versionOfContents)) {
      DataFile file = found.open(options);
      contents = new FileContents(file, ImmutableBitSet.range(file.columns().size()));
      versionOfContents = version;
      onOpen.accept(file);
    }
    return contents;
  }

  private static RelDataType sqlType(ColumnType type, RelDataTypeFactory types) {
    return switch (type) {
      case INTEGER -> types.createSqlType(SqlTypeName.BIGINT);
      case REAL -> types.createSqlType(SqlTypeName.DOUBLE);
      case DATE -> types.createSqlType(SqlTypeName.DATE);
      case TIME -> types.createSqlType(SqlTypeName.TIME, 3);
      case TIMESTAMP -> types.createSqlType(SqlTypeName.TIMESTAMP, 3);
      case BOOLEAN -> types.createSqlType(SqlTypeName.BOOLEAN);
      case GEOMETRY -> types.createSqlType(SqlTypeName.GEOMETRY);
      case TEXT -> types.createSqlType(SqlTypeName.VARCHAR);
      case OTHER -> types.createSqlType(SqlTypeName.ANY);
    };
  }
}
