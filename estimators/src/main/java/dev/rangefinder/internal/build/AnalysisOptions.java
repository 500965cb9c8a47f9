package dev.rangefinder.internal.build;

import dev.rangefinder.table.Rows;
import dev.rangefinder.table.TableLink;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * What a user asked of an analysis, with columns still named.
 *
 * @param groups the declared column groups; if there are none, the kind chooses
 * @param places the declared pairs of x and y columns
 * @param sampleRows the size of the sample to analyse in place of the table, or 0 for the table
 * @param keepsRows whether the statistics hold a row sample
 * @param omitted the columns that it leaves out
 * @param links the joins that the user named
 * @param possibleLinks further joins, which need not be between the tables that are analysed
 */
public record AnalysisOptions(
    int budget,
    String kind,
    Map<String, String> settings,
    List<List<String>> groups,
    List<List<String>> places,
    long seed,
    int sampleRows,
    boolean keepsRows,
    List<String> omitted,
    List<TableLink> links,
    List<TableLink> possibleLinks) {
  /** Whether any of some tables has a column of a name, in whatever case. */
  public static boolean anyHasColumn(Collection<? extends Rows> tables, String name) {
    return tables.stream()
        .flatMap(rows -> rows.columns().stream())
        .anyMatch(column -> column.name().equalsIgnoreCase(name));
  }

  /** The options for one of several tables, which need not have all the omitted columns. */
  AnalysisOptions omittingOnly(Rows table) {
    List<String> own = omitted.stream().filter(name -> anyHasColumn(List.of(table), name)).toList();
    return new AnalysisOptions(
        budget,
        kind,
        settings,
        groups,
        places,
        seed,
        sampleRows,
        keepsRows,
        own,
        links,
        possibleLinks);
  }
}
