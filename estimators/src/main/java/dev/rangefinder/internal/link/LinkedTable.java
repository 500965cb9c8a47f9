package dev.rangefinder.internal.link;

import dev.rangefinder.internal.survey.ColumnSurvey;
import dev.rangefinder.internal.survey.CombinedTally;
import dev.rangefinder.internal.survey.Passes;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** One of several tables that are analysed together, with what a first pass found of it. */
public final class LinkedTable {
  /** The most shapes, and vertices in them, whose partners by place are counted. */
  private static final int MAX_SHAPES = 12_000;

  private static final int MAX_VERTICES = 500_000;

  final SampleDraft draft;
  final Passes passes;
  final List<ColumnSurvey> columns;
  final Optional<Place> place;

  /** The exact geometries of the first uniform rows. */
  final List<@Nullable Geometry> shapes = new ArrayList<>();

  private final List<Tally<?>> counting = new ArrayList<>();

  /** Keeps what links need of a survey, which is bounded whatever the table's size. */
  public LinkedTable(SampleDraft draft, Survey survey, Optional<Place> place, Passes passes) {
    this.draft = draft;
    this.passes = passes;
    this.columns = IntStream.range(0, survey.columns().size()).mapToObj(survey::column).toList();
    this.place = place.filter(found -> Collections.disjoint(found.columns(), draft.omitted));
    for (int vertices = 0;
        this.place.isPresent()
            && shapes.size() < Math.min(MAX_SHAPES, draft.uniformRows)
            && vertices < MAX_VERTICES; ) {
      Geometry shape = this.place.get().geometryOf(survey.sample().get(shapes.size()));
      shapes.add(Geometries.isLocated(shape) ? shape : null);
      vertices += shape == null ? 0 : shape.getNumPoints();
    }
  }

  /** The rows that the sample may keep. */
  public SampleDraft draft() {
    return draft;
  }

  /** What the next pass over this table must count for the links of all tables. */
  public List<Tally<?>> counting() {
    return counting;
  }

  /** Runs tallies over all rows, without reading the table if the draft holds them. */
  void run(List<? extends Tally<?>> tallies) {
    CombinedTally all = new CombinedTally(tallies.toArray(Tally<?>[]::new));
    if (draft.uniformRows == draft.rowCount) {
      draft.rows.forEach(row -> all.add(row.values()));
    } else if (!tallies.isEmpty()) {
      passes.run(all);
    }
  }
}
