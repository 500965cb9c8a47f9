package dev.rangefinder.internal.build;

import java.util.List;
import java.util.Map;

/**
 * What a user asked of an analysis, with columns still named.
 *
 * @param groups the declared column groups; if there are none, the kind chooses
 * @param places the declared pairs of x and y columns
 * @param sampleRows the size of the sample to analyse in place of the table, or 0 for the table
 */
public record Options(
    int budget,
    String kind,
    Map<String, String> settings,
    List<List<String>> groups,
    List<List<String>> places,
    long seed,
    int sampleRows) {}
