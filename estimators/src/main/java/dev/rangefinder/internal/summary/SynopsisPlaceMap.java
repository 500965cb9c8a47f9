package dev.rangefinder.internal.summary;

import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.PlaceMap;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;

/** The map of one place of a table. */
record SynopsisPlaceMap(TableSummary table, Place place, Cells cells) implements PlaceMap {
  @Override
  public String source() {
    return table.sourceOfCells(place);
  }

  @Override
  public List<Envelope> buckets() {
    return table
        .guarded(
            () ->
                table.groupSynopses().stream()
                    .filter(covering -> covering.group().places().contains(place))
                    .findFirst()
                    .map(covering -> List.copyOf(covering.synopsis().buckets(place))))
        .orElse(List.of());
  }

  @Override
  public Optional<double[]> sharesByOtherColumns(Region filter) {
    List<Region> others =
        filter.conjuncts().stream().filter(part -> !Regions.isOn(place, part)).toList();
    return others.isEmpty() ? Optional.empty() : table.cellShares(place, Regions.allOf(others));
  }
}
