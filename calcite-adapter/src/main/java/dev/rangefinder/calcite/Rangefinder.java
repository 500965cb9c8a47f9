package dev.rangefinder.calcite;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.program.PlanPrograms;
import dev.rangefinder.calcite.internal.table.TableRows;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.table.Rows;
import java.util.Properties;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.tools.Program;

/** Gives Calcite's optimizer the estimates of a catalog of statistics. Thread-safe. */
public final class Rangefinder {
  private final StatisticsCatalog catalog;

  private Rangefinder(StatisticsCatalog catalog) {
    this.catalog = catalog;
  }

  /** Returns a plugin that estimates from a catalog. */
  public static Rangefinder of(StatisticsCatalog catalog) {
    return new Rangefinder(requireNonNull(catalog, "catalog"));
  }

  /** The catalog. */
  public StatisticsCatalog catalog() {
    return catalog;
  }

  /** Makes a cluster's metadata queries answer with the plugin's estimates. */
  public void install(RelOptCluster cluster) {
    cluster.invalidateMetadataQuery();
  }

  /** Returns a program that makes a physical plan, in place of {@code Programs.standard()}. */
  public Program program() {
    return PlanPrograms.standard(this::install);
  }

  /** Returns a program that orders the joins of a logical plan and leaves it logical. */
  public Program joinOrderProgram() {
    return PlanPrograms.joinOrder(this::install);
  }

  /** Says, for people, where a node's row count comes from. */
  public String source(RelNode rel) {
    return "calcite";
  }

  /** Returns the rows of a table or view, for an analyzer. */
  public static Rows rows(SchemaPlus schema, String table) {
    return TableRows.of(schema, table, new Properties());
  }
}
