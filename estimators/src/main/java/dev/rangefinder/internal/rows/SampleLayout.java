package dev.rangefinder.internal.rows;

import dev.rangefinder.table.Column;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Which columns a row sample stores.
 *
 * @param omitted the columns that it leaves out
 * @param coordinates for each column of points that two others repeat, those two
 * @param fingerprint a hash of all the table's rows
 */
public record SampleLayout(
    List<Column> columns,
    Set<Integer> omitted,
    Map<Integer, List<Integer>> coordinates,
    long fingerprint) {}
