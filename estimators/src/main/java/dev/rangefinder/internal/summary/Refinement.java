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
record Refinement(TableSummary table) {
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
    List<Member> members = new ArrayList<>();
    for (Member member : table.members()) {
      members.add(teach(member, filters, corrections.scale(), learnt));
    }
    TableSummary taught = table.with(members, table.corrections());
    for (Feedback result : filters) {
      Corrections before = corrections;
      corrections =
          table
              .guarded(
                  () ->
                      Optional.of(
                          before.learn(result, learnt.contains(result), taught::uncorrectedRows)))
              .orElse(before);
    }
    return new Refinement(taught).corrected(corrections);
  }

  /** Returns the statistics with as much of some corrections as the budget has room for. */
  TableSummary corrected(Corrections corrections) {
    if (corrections.equals(table.corrections())) {
      return table;
    }
    int room = table.frame().budget() - storedWithoutCorrections();
    return table
        .guarded(() -> corrections.fit(room, table::uncorrectedRows))
        .map(fitting -> table.with(table.members(), fitting))
        .orElse(table);
  }

  private int storedWithoutCorrections() {
    return SummaryCodec.write(table.frame(), table.members()).length;
  }

  private Member teach(Member member, List<Feedback> filters, double growth, Set<Feedback> learnt) {
    Frame frame = table.frame();
    double scale = frame.countedRows() / (growth * Math.max(1, frame.rowCount()));
    List<Feedback> covered =
        filters.stream().filter(f -> member.covers(f.region()) && shows(f, member)).toList();
    if (covered.isEmpty()) {
      return member;
    }
    List<Feedback> lessons =
        covered.stream()
            .map(f -> new Feedback(member.translate(f.region()), f.rowCount() * scale, f.sample()))
            .toList();
    Optional<Synopsis> wiser =
        table.guarded(
            () -> {
              int budget = member.synopsis().toBytes().length + spareForEach();
              return member
                  .synopsis()
                  .refine(lessons, budget)
                  .filter(next -> next.toBytes().length <= budget);
            });
    wiser.ifPresent(next -> learnt.addAll(covered));
    return wiser.map(next -> new Member(member.kind(), member.group(), next)).orElse(member);
  }

  private int spareForEach() {
    Frame frame = table.frame();
    int held = table.corrections().toBytes(frame.rowCount()).length;
    int free =
        frame.budget()
            - storedWithoutCorrections()
            - Math.max(held, Corrections.reserve(frame.budget()));
    return Math.max(0, free / table.members().size() - SummaryCodec.LENGTH_BYTES);
  }

  /** A plan that did not read a column gives NULL for it, which a synopsis must not believe. */
  private boolean shows(Feedback result, Member member) {
    return result.sample().isEmpty()
        || member.group().allColumns().stream()
            .allMatch(
                column ->
                    table.column(column).nullShare() > 0.5
                        || result.sample().stream().anyMatch(row -> row[column] != null));
  }
}
