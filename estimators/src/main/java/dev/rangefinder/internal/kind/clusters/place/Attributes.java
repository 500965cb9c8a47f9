package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.synopsis.SynopsisContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Lists what is sampled beside one place of a group: its other places, then its columns. */
final class Attributes {
  private Attributes() {}

  /** The attributes of the place with this index, given the cells of every place. */
  static List<Attribute> beside(
      int place, SynopsisContext context, List<Cells> cells, List<ColumnCodes> columns) {
    List<Attribute> attributes = new ArrayList<>();
    for (int other = 0; other < cells.size(); other++) {
      if (other != place) {
        attributes.add(
            new PlaceCodes(
                context.group().places().get(other),
                cells.get(other),
                Math.max(1, context.rowCount())));
      }
    }
    attributes.addAll(columns);
    return attributes;
  }

  static List<ColumnCodes> columns(SynopsisContext context, int[] resolutions) {
    List<Integer> ordinals = context.group().columns();
    return IntStream.range(0, ordinals.size())
        .mapToObj(
            i -> new ColumnCodes(ordinals.get(i), context.column(ordinals.get(i)), resolutions[i]))
        .toList();
  }

  /** A column of resolution 1 is not worth its bits, and is taken to be independent of place. */
  static boolean[] sampled(List<Attribute> attributes) {
    boolean[] isSampled = new boolean[attributes.size()];
    for (int i = 0; i < isSampled.length; i++) {
      isSampled[i] = !(attributes.get(i) instanceof ColumnCodes column) || column.isSampled();
    }
    return isSampled;
  }
}
