package dev.rangefinder.flink.internal.planner;

import java.util.List;
import java.util.Optional;
import org.apache.flink.table.catalog.CatalogManager;
import org.apache.flink.table.catalog.ContextResolvedTable;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.catalog.QueryOperationCatalogView;
import org.apache.flink.table.catalog.UnresolvedIdentifier;
import org.apache.flink.table.operations.ExternalQueryOperation;

/** The names under which the statistics of Flink's tables are kept. */
final class StatisticsNames {
  private StatisticsNames() {}

  /**
   * Leaves out the built-in catalog and database, so that a table has the name that the command
   * line and Spark give it.
   */
  static List<String> of(ObjectIdentifier table, CatalogManager catalogs) {
    int defaults = 0;
    if (table.getCatalogName().equals(catalogs.getBuiltInCatalogName())) {
      defaults = table.getDatabaseName().equals(catalogs.getBuiltInDatabaseName()) ? 2 : 1;
    }
    return table.toList().subList(defaults, 3);
  }

  /** A DataStream has no name but that of its temporary view in the present database. */
  static Optional<List<String>> of(ContextResolvedTable table, CatalogManager catalogs) {
    if (!table.isAnonymous()) {
      return Optional.of(of(table.getIdentifier(), catalogs));
    }
    return catalogs.listTemporaryViews().stream()
        .sorted()
        .map(view -> catalogs.qualifyIdentifier(UnresolvedIdentifier.of(view)))
        .filter(
            view ->
                streamOf(catalogs.getTableOrError(view))
                    .filter(table.getIdentifier()::equals)
                    .isPresent())
        .findFirst()
        .map(view -> of(view, catalogs));
  }

  /** The anonymous table beneath a view that is nothing but a DataStream. */
  static Optional<ObjectIdentifier> streamOf(ContextResolvedTable view) {
    return view.getTable() instanceof QueryOperationCatalogView query
            && query.getQueryOperation() instanceof ExternalQueryOperation<?> stream
        ? Optional.of(stream.getContextResolvedTable().getIdentifier())
        : Optional.empty();
  }
}
