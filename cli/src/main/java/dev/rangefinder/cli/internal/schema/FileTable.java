package dev.rangefinder.cli.internal.schema;

import dev.rangefinder.cli.internal.file.DataFile;
import dev.rangefinder.cli.internal.file.ReadOptions;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.nio.file.Files;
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
import org.jspecify.annotations.Nullable;

/** A table over a file, which is opened when it is first needed and again when it has changed. */
public final class FileTable extends AbstractTable implements ScannableTable, Rows {
  private final List<Path> files;
  private final ReadOptions options;
  private final Consumer<String> warnings;
  private Supplier<Optional<TableStatistics>> stored = Optional::empty;
  private @Nullable FileContents contents;
  private String versionOfContents = "";

  /** Takes every file of one name. That there are several matters only if the table is used. */
  FileTable(List<Path> files, ReadOptions options, Consumer<String> warnings) {
    this.files = files;
    this.options = options;
    this.warnings = warnings;
  }

  /** The file. */
  public Path path() {
    return files.get(0);
  }

  /** A text that changes when the file does, or the way in which it is read. */
  public String version() {
    try {
      String reading = options.equals(ReadOptions.NONE) ? "" : ", " + options;
      return Files.size(path()) + " bytes, " + Files.getLastModifiedTime(path()) + reading;
    } catch (IOException e) {
      return "unreadable";
    }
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
    return contents == null && files.size() == 1 ? stored.get() : Optional.empty();
  }

  private synchronized FileContents contents() {
    if (files.size() > 1) {
      throw new IllegalArgumentException(
          path() + " and " + files.get(1) + " would be the same table; name or keep only one");
    }
    String version = version();
    if (contents == null || !version.equals(versionOfContents)) {
      contents = new FileContents(DataFile.open(path(), options));
      versionOfContents = version;
      contents.file().warnings().forEach(warnings);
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
      case TEXT, OTHER -> types.createSqlType(SqlTypeName.VARCHAR);
    };
  }
}
