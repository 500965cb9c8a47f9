package dev.rangefinder.internal.build;

import dev.rangefinder.internal.link.SampleDraft;
import dev.rangefinder.internal.rows.NameMap;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.rows.StoredRows;
import dev.rangefinder.internal.summary.TableSummary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A table's statistics but for the row sample, which waits for the counts of its links.
 *
 * @param room the bytes that are left for it
 */
record SummaryDraft(TableSummary summary, List<NameMap> names, SampleDraft sample, int room) {
  TableSummary finish() {
    Map<Integer, List<Integer>> coordinates = new HashMap<>();
    summary
        .base()
        .aliases()
        .forEach(alias -> coordinates.put(alias.points().column(), alias.coordinates().columns()));
    RowSample rows = sample.fit(room, coordinates);
    return summary.with(rows.size() == 0 ? StoredRows.NONE : new StoredRows(rows, names));
  }
}
