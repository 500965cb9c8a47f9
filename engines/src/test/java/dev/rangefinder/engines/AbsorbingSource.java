package dev.rangefinder.engines;

import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.io.GenericInputFormat;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.InputFormatProvider;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.connector.source.abilities.SupportsFilterPushDown;
import org.apache.flink.table.connector.source.abilities.SupportsLimitPushDown;
import org.apache.flink.table.connector.source.abilities.SupportsProjectionPushDown;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.expressions.ResolvedExpression;
import org.apache.flink.table.factories.DynamicTableFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.types.DataType;

/**
 * A connector that takes over filters, projections and limits, as a database's does. It has no
 * rows.
 */
public final class AbsorbingSource
    implements DynamicTableSourceFactory,
        ScanTableSource,
        SupportsFilterPushDown,
        SupportsProjectionPushDown,
        SupportsLimitPushDown {
  @Override
  public String factoryIdentifier() {
    return "absorbing";
  }

  @Override
  public Set<ConfigOption<?>> requiredOptions() {
    return Set.of();
  }

  @Override
  public Set<ConfigOption<?>> optionalOptions() {
    return Set.of();
  }

  @Override
  public DynamicTableSource createDynamicTableSource(DynamicTableFactory.Context context) {
    return copy();
  }

  @Override
  public DynamicTableSource copy() {
    return new AbsorbingSource();
  }

  @Override
  public String asSummaryString() {
    return factoryIdentifier();
  }

  @Override
  public ChangelogMode getChangelogMode() {
    return ChangelogMode.insertOnly();
  }

  @Override
  public ScanRuntimeProvider getScanRuntimeProvider(ScanContext context) {
    return InputFormatProvider.of(new NoRows());
  }

  @Override
  public Result applyFilters(List<ResolvedExpression> filters) {
    return Result.of(filters, List.of());
  }

  @Override
  public boolean supportsNestedProjection() {
    return false;
  }

  @Override
  public void applyProjection(int[][] fields, DataType produced) {}

  @Override
  public void applyLimit(long limit) {}

  private static final class NoRows extends GenericInputFormat<RowData> {
    @Override
    public boolean reachedEnd() {
      return true;
    }

    @Override
    public RowData nextRecord(RowData reused) {
      return null;
    }
  }
}
