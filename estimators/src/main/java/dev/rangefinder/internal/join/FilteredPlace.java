package dev.rangefinder.internal.join;

import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.table.Place;

/** One place of one filtered table. */
record FilteredPlace(JoinGraph.Input input, Place place) {
  TableSummary table() {
    return TableSummary.of(input.statistics());
  }
}
