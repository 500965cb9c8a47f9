package dev.rangefinder.internal.join;

import com.google.common.primitives.Ints;
import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.internal.cell.Contact;
import dev.rangefinder.internal.cell.Figure;
import dev.rangefinder.internal.cell.Patch;
import dev.rangefinder.internal.cell.Transform;
import dev.rangefinder.region.SpatialRelation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * For each pair of cells of a link that may match, the chance that a pair of their rows does. It is
 * sparse, row by row. Where that would be too large, runs of neighbouring cells are merged.
 *
 * @param link the link, over the merged cells
 * @param fromShift with {@code toShift}, how many times the cells of each side were merged in pairs
 * @param starts where each cell of the first side starts in {@code targets} and {@code chances}
 */
record MatchMatrix(
    Link link, int fromShift, int toShift, int[] starts, int[] targets, float[] chances) {
  private static final int MAX_PAIRS = 500_000;
  private static final int MERGE_SHIFT = 2;
  private static final float NEGLIGIBLE = 1e-12f;

  /** About how many pairs of cells are measured to find out whether there are {@link Ties}. */
  private static final int MEASURED_PAIRS = 1024;

  static MatchMatrix of(Link link) {
    Link merged = link;
    int fromShift = 0;
    int toShift = 0;
    while (true) {
      MatchMatrix matrix = new Builder(merged).build(fromShift, toShift);
      if (matrix != null) {
        return matrix;
      }
      // Merging loses outlines, so the side with fewer cells is spared as long as it can be.
      int order = Integer.compare(merged.from().cells().size(), merged.to().cells().size());
      merged =
          link.between(
              order >= 0 ? merged.from().merged(1 << MERGE_SHIFT) : merged.from(),
              order <= 0 ? merged.to().merged(1 << MERGE_SHIFT) : merged.to());
      fromShift += order >= 0 ? MERGE_SHIFT : 0;
      toShift += order <= 0 ? MERGE_SHIFT : 0;
    }
  }

  MatchMatrix transposed() {
    int[] ends = new int[link.to().cells().size() + 1];
    for (int target : targets) {
      ends[target + 1]++;
    }
    Arrays.parallelPrefix(ends, Integer::sum);
    MatchMatrix result =
        new MatchMatrix(
            link.reversed(),
            toShift,
            fromShift,
            ends.clone(),
            new int[targets.length],
            new float[targets.length]);
    for (int cell = 0; cell + 1 < starts.length; cell++) {
      for (int k = starts[cell]; k < starts[cell + 1]; k++) {
        int at = ends[targets[k]]++;
        result.targets[at] = cell;
        result.chances[at] = chances[k];
      }
    }
    return result;
  }

  /**
   * Returns, for each of the second side's cells, the summed weight of the first side that a row of
   * it matches.
   */
  double[] spread(double[] weights, int targetCells) {
    double[] sources = merge(weights, fromShift);
    double[] sums = new double[link.to().cells().size()];
    for (int cell = 0; cell < sources.length; cell++) {
      double weight = sources[cell];
      if (weight > 0) {
        for (int k = starts[cell]; k < starts[cell + 1]; k++) {
          sums[targets[k]] += weight * chances[k];
        }
      }
    }
    return unmerge(sums, toShift, targetCells);
  }

  /** Sums the weights of the cells that are merged. */
  static double[] merge(double[] weights, int shift) {
    if (shift == 0) {
      return weights;
    }
    double[] merged = new double[(weights.length + (1 << shift) - 1) >> shift];
    for (int cell = 0; cell < weights.length; cell++) {
      merged[cell >> shift] += weights[cell];
    }
    return merged;
  }

  /** Gives each cell the value of the merged cell that it is part of. */
  static double[] unmerge(double[] values, int shift, int cells) {
    return shift == 0
        ? values
        : IntStream.range(0, cells).mapToDouble(cell -> values[cell >> shift]).toArray();
  }

  double chance(int from, int to) {
    int found =
        Arrays.binarySearch(
            targets, starts[from >> fromShift], starts[(from >> fromShift) + 1], to >> toShift);
    return found < 0 ? 0 : chances[found];
  }

  int weight() {
    return Integer.BYTES * (starts.length + 2 * targets.length);
  }

  /** Finds the pairs, and gives up when there are too many. */
  private static final class Builder {
    private final Link link;
    private final Patch from = new Patch();
    private final Patch to = new Patch();

    /** The second side's cells with outlines, which are costly to unpack for every pair. */
    private final Map<Integer, Patch> outlined = new HashMap<>();

    private int[] targets = new int[1024];
    private int size;
    private final Ties ties = new Ties();

    Builder(Link link) {
      this.link = link;
    }

    @Nullable MatchMatrix build(int fromShift, int toShift) {
      int[] starts = new int[link.from().cells().size() + 1];
      for (int cell = 0; cell + 1 < starts.length; cell++) {
        if (link.from().get(cell, from).rows > 0) {
          findNear();
        }
        if (size > MAX_PAIRS) {
          return null;
        }
        starts[cell + 1] = size;
      }
      findTies(starts);
      float[] chances = new float[size];
      int kept = 0;
      for (int cell = 0, k = 0; cell + 1 < starts.length; cell++) {
        Figure figure = figureOf(link.from().get(cell, from));
        for (; k < starts[cell + 1]; k++) {
          chances[kept] = (float) chance(cell, figure, targets[k]);
          targets[kept] = targets[k];
          kept += chances[kept] > NEGLIGIBLE ? 1 : 0;
        }
        starts[cell + 1] = kept;
      }
      return new MatchMatrix(
          link,
          fromShift,
          toShift,
          starts,
          Arrays.copyOf(targets, kept),
          Arrays.copyOf(chances, kept));
    }

    private void findNear() {
      Envelope reach = from.reach();
      double margin = link.distance() + Contact.margin(from, link.distance());
      Transform transform = link.to().transform();
      reach.expandBy(margin + transform.growth(true), margin + transform.growth(false));
      Cells cells = link.to().cells();
      cells.forEachNear(
          reach,
          cell -> {
            if (cells.getWithoutOutline(cell, to).reaches(reach)) {
              targets = Ints.ensureCapacity(targets, size + 1, size);
              targets[size++] = cell;
            }
          });
    }

    private void findTies(int[] starts) {
      SplittableRandom random = new SplittableRandom(0);
      for (int cell = 0; cell + 1 < starts.length; cell++) {
        for (int k = starts[cell]; k < starts[cell + 1]; k++) {
          if (random.nextInt(size) < MEASURED_PAIRS && !(link.isSelf() && targets[k] == cell)) {
            Contact contact =
                Contact.of(link.from().get(cell, from), unpack(targets[k]), link.distance());
            if (contact != null) {
              ties.add(contact);
            }
          }
        }
      }
    }

    private Patch unpack(int target) {
      Patch other = outlined.get(target);
      if (other == null) {
        other = link.to().get(target, to);
        if (other.outline != null) {
          outlined.put(target, new Patch().copyOf(other));
        }
      }
      return other;
    }

    private double chance(int cell, @Nullable Figure figure, int target) {
      Patch other = unpack(target);
      if (other.rows == 0) {
        return 0;
      }
      double ownPairs = link.isSelf() && cell == target ? Math.min(1, 1 / from.rows) : 0;
      double ofOthers = ownPairs < 1 ? chanceOfOthers(figure, other) : 0;
      return (1 - ownPairs) * ofOthers + (ownPairs > 0 && link.isReflexive() ? ownPairs : 0);
    }

    private double chanceOfOthers(@Nullable Figure figure, Patch other) {
      SpatialRelation relation = link.relation();
      boolean areByDesign = ties.areByDesign(link);
      boolean isMeasured =
          areByDesign
              || (link.isSelf() && from.outline != null)
              || relation == SpatialRelation.TOUCHES
              || relation == SpatialRelation.EQUALS;
      Contact contact = isMeasured ? Contact.of(from, other, link.distance()) : null;
      boolean isTieless = contact != null && ties.areByChance();
      if (contact != null && (areByDesign || relation == SpatialRelation.EQUALS)) {
        return contact.holds(relation, link.distance(), link.isOpen()) ? 1 : 0;
      } else if (isTieless && relation == SpatialRelation.TOUCHES) {
        return 0;
      } else if (!link.isSelf() || isTieless) {
        return PairChance.of(from, figure, relation, link.distance(), other, figureOf(other));
      }
      // For all that is known, a table's own shapes tile the plane or form a network: those that
      // meet only touch, and outlines that miss each other by no more than their error do meet.
      if (relation == SpatialRelation.TOUCHES && from.dimension > 0) {
        relation = SpatialRelation.INTERSECTS;
      }
      double slack =
          from.outline != null && other.outline != null && relation == SpatialRelation.INTERSECTS
              ? (from.outline.error() + other.outline.error()) / 2
              : 0;
      return PairChance.of(
          from, figure, relation, Math.max(link.distance(), slack), other, figureOf(other));
    }

    private static @Nullable Figure figureOf(Patch patch) {
      return patch.outline == null ? null : Figure.of(patch.outline);
    }
  }
}
