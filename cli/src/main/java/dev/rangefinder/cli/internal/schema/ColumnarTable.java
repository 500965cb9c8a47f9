package dev.rangefinder.cli.internal.schema;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.rangefinder.files.FoundTable;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import java.util.function.Consumer;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** A table of Parquet or GeoPackage, of which a query reads only the columns that it needs. */
final class ColumnarTable extends FileTable implements TranslatableTable {
  /** The collector may take these back, since a long session asks for many sets of columns. */
  private final Cache<ImmutableBitSet, FileContents> scanned =
      CacheBuilder.newBuilder().softValues().build();

  ColumnarTable(FoundTable found, ReadOptions options, Consumer<DataFile> onOpen) {
    super(found, options, onOpen);
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    return new FileTableScan(
        context.getCluster(),
        table,
        this::rows,
        ImmutableBitSet.range(table.getRowType().getFieldCount()));
  }

  /**
   * The first scan of some columns streams, as a LIMIT wants. A second keeps them, as a loop does.
   */
  private Enumerable<@Nullable Object[]> rows(ImmutableBitSet columns) {
    DataFile file = contents().file();
    FileContents before = scanned.getIfPresent(columns);
    if (before != null && before.file().equals(file)) {
      return before.rows();
    }
    FileContents first = new FileContents(file, columns);
    scanned.put(columns, first);
    return first.streamed();
  }

  /** Only opens the file: which columns are needed is not known yet. */
  @Override
  public void load() {
    contents();
  }

  @Override
  public int parts() {
    return contents().file().parts();
  }

  @Override
  public void scan(int part, Consumer<@Nullable Object[]> sink) {
    contents().file().scan(part, sink);
  }
}
