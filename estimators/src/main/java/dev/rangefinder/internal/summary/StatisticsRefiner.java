package dev.rangefinder.internal.summary;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Sets;
import dev.rangefinder.internal.feedback.Corrections;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.synopsis.Synopsis;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Teaches a table's statistics: first the synopses that learn, then the corrections. */
record StatisticsRefiner(TableSummary table) {
  /** Returns statistics that have learnt from executed filters. */
  TableSummary from(List<Feedback> feedback) {
    List<Feedback> filters = new ArrayList<>();
    Corrections corrections = table.corrections();
    for (Feedback result : feedback) {
      checkArgument(
          result.rowCount() >= 0 && result.rowCount() <= Long.MAX_VALUE,
          "a filter cannot have returned %s rows",
          result.rowCount());
      Region region = table.rewrite(result.region());
      if (region.equals(Region.all())) {
        corrections = corrections.withRowCount(Math.round(result.rowCount()));
      } else {
        filters.add(new Feedback(region, result.rowCount(), result.sample()));
      }
    }
    Set<Feedback> learnt = Sets.newIdentityHashSet();
    List<GroupSynopsis> groupSynopses = new ArrayList<>();
    for (GroupSynopsis covering : table.groupSynopses()) {
      groupSynopses.add(refine(covering, filters, corrections.scale(), learnt));
    }
    TableSummary refinedTable = table.with(groupSynopses, table.corrections());
    for (Feedback result : filters) {
      Corrections before = corrections;
      corrections =
          table
              .guarded(
                  () ->
                      Optional.of(
                          before.learn(
                              result, learnt.contains(result), refinedTable::uncorrectedRows)))
              .orElse(before);
    }
    return new StatisticsRefiner(refinedTable).corrected(corrections);
  }

  /** Returns the statistics with as much of some corrections as the budget has room for. */
  TableSummary corrected(Corrections corrections) {
    if (corrections.equals(table.corrections())) {
      return table;
    }
    int room = table.base().budget() - storedWithoutCorrections();
    return table
        .guarded(() -> corrections.fit(room, table::uncorrectedRows))
        .map(fitting -> table.with(table.groupSynopses(), fitting))
        .orElse(table);
  }

  private int storedWithoutCorrections() {
    return SummaryCodec.write(table.base(), table.groupSynopses()).length;
  }

  private GroupSynopsis refine(
      GroupSynopsis covering, List<Feedback> filters, double growth, Set<Feedback> learnt) {
    BaseStatistics base = table.base();
    double scale = base.countedRows() / (growth * Math.max(1, base.rowCount()));
    List<Feedback> covered =
        filters.stream().filter(f -> covering.covers(f.region()) && shows(f, covering)).toList();
    if (covered.isEmpty()) {
      return covering;
    }
    List<Feedback> scaled =
        covered.stream()
            .map(
                f -> new Feedback(covering.translate(f.region()), f.rowCount() * scale, f.sample()))
            .toList();
    Optional<Synopsis> refined =
        table.guarded(
            () -> {
              int budget = covering.synopsis().toBytes().length + spareForEach();
              return covering
                  .synopsis()
                  .refine(scaled, budget)
                  .filter(next -> next.toBytes().length <= budget);
            });
    refined.ifPresent(next -> learnt.addAll(covered));
    return refined
        .map(next -> new GroupSynopsis(covering.kind(), covering.group(), next))
        .orElse(covering);
  }

  private int spareForEach() {
    BaseStatistics base = table.base();
    int held = table.corrections().toBytes(base.rowCount()).length;
    int free =
        base.budget()
            - storedWithoutCorrections()
            - Math.max(held, Corrections.reserve(base.budget()));
    return Math.max(0, free / table.groupSynopses().size() - SummaryCodec.LENGTH_BYTES);
  }

  /** A plan that did not read a column gives NULL for it, which a synopsis must not believe. */
  private boolean shows(Feedback result, GroupSynopsis covering) {
    return result.sample().isEmpty()
        || covering.group().allColumns().stream()
            .allMatch(
                column ->
                    table.column(column).nullShare() > 0.5
                        || result.sample().stream().anyMatch(row -> row[column] != null));
  }
}
