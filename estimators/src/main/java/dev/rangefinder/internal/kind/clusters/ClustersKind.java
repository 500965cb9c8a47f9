package dev.rangefinder.internal.kind.clusters;

import dev.rangefinder.internal.kind.clusters.place.PlaceClusters;
import dev.rangefinder.internal.kind.clusters.place.PlaceClustersBuilder;
import dev.rangefinder.internal.kind.clusters.values.ValueClusters;
import dev.rangefinder.internal.kind.clusters.values.ValueClustersBuilder;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.table.Column;
import java.util.List;

/** The kind {@code clusters}: one synopsis over all the columns that it is offered. */
public final class ClustersKind implements SynopsisKind {
  @Override
  public String name() {
    return "clusters";
  }

  @Override
  public String covers() {
    return "places with any other columns, or two or more columns of numbers, times, booleans or text";
  }

  @Override
  public List<ColumnGroup> choose(ColumnGroup offered, List<Column> table) {
    return offered.places().isEmpty() && offered.columns().size() < 2
        ? List.of()
        : List.of(offered);
  }

  @Override
  public SynopsisBuilder builder(BuildContext context) {
    return context.group().places().isEmpty()
        ? new ValueClustersBuilder(context)
        : new PlaceClustersBuilder(context);
  }

  @Override
  public Synopsis read(byte[] bytes, SynopsisContext context) {
    return context.group().places().isEmpty()
        ? ValueClusters.read(bytes, context)
        : PlaceClusters.read(bytes, context);
  }
}
