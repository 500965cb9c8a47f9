package dev.rangefinder.internal.join;

import com.google.common.primitives.Ints;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.FixedShape;
import dev.rangefinder.internal.toolkit.cell.Globe;
import dev.rangefinder.internal.toolkit.cell.MutableCell;
import dev.rangefinder.internal.toolkit.cell.Outline;
import dev.rangefinder.internal.toolkit.cell.ShapeGap;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.region.SpatialRelation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * For each pair of cells of a pairing that may match, the chance that a pair of their rows does. It
 * is sparse, row by row. Where that would be too large, runs of neighbouring cells are merged.
 *
 * @param pairing the pairing, over the merged cells
 * @param fromShift with {@code toShift}, how many times the cells of each side were merged in pairs
 * @param starts where each cell of the first side starts in {@code targets} and {@code chances}
 */
record MatchMatrix(
    CellPairing pairing, int fromShift, int toShift, int[] starts, int[] targets, float[] chances) {
  /** Bounds a matrix at 4 MB, and the time to fill it at a few tenths of a second. */
  private static final int MAX_PAIRS = 500_000;

  /** Cells are merged four at a time, which halves their resolution along both axes. */
  private static final int MERGE_SHIFT = 2;

  /** A pair of cells with less chance is not kept. */
  private static final float NEGLIGIBLE = 1e-12f;

  /** About how many pairs of cells are measured to find out whether there are ties. */
  private static final int MEASURED_PAIRS = 1024;

  static MatchMatrix of(CellPairing pairing) {
    CellPairing merged = pairing;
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
          pairing.between(
              order >= 0 ? merged.from().merged(1 << MERGE_SHIFT) : merged.from(),
              order <= 0 ? merged.to().merged(1 << MERGE_SHIFT) : merged.to());
      fromShift += order >= 0 ? MERGE_SHIFT : 0;
      toShift += order <= 0 ? MERGE_SHIFT : 0;
    }
  }

  MatchMatrix transposed() {
    int[] ends = new int[pairing.to().cells().size() + 1];
    for (int target : targets) {
      ends[target + 1]++;
    }
    Arrays.parallelPrefix(ends, Integer::sum);
    MatchMatrix result =
        new MatchMatrix(
            pairing.reversed(),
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
    double[] sums = new double[pairing.to().cells().size()];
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

  int heapSize() {
    return Integer.BYTES * (starts.length + 2 * targets.length);
  }

  /** Finds the pairs, and gives up when there are too many. */
  private static final class Builder {
    private final CellPairing pairing;
    private final boolean isOnGlobe;
    private final double distance;
    private final MutableCell from = new MutableCell();
    private final MutableCell to = new MutableCell();

    /** The second side's cells with outlines, which are costly to unpack for every pair. */
    private final Map<Integer, MutableCell> outlined = new HashMap<>();

    private int[] targets = new int[1024];
    private int size;
    private final TieDetector ties = new TieDetector();

    Builder(CellPairing pairing) {
      this.pairing = pairing;
      this.isOnGlobe = pairing.isOnGlobe();
      this.distance = pairing.flatDistance();
    }

    @Nullable MatchMatrix build(int fromShift, int toShift) {
      int[] starts = new int[pairing.from().cells().size() + 1];
      for (int cell = 0; cell + 1 < starts.length; cell++) {
        if (pairing.from().get(cell, from).rows > 0) {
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
        FixedShape fixed = fixedShapeOf(pairing.from().get(cell, from));
        for (; k < starts[cell + 1]; k++) {
          chances[kept] = (float) chance(cell, fixed, targets[k]);
          targets[kept] = targets[k];
          kept += chances[kept] > NEGLIGIBLE ? 1 : 0;
        }
        starts[cell + 1] = kept;
      }
      return new MatchMatrix(
          pairing,
          fromShift,
          toShift,
          starts,
          Arrays.copyOf(targets, kept),
          Arrays.copyOf(chances, kept));
    }

    private void findNear() {
      Envelope reach = from.reach();
      double margin = pairing.distance() + ShapeGap.margin(from, pairing.distance());
      Transform transform = pairing.to().transform();
      reach.expandBy(transform.growth(true), transform.growth(false));
      if (isOnGlobe) {
        int first = size;
        Globe.around(reach, margin).forEach(this::addReaching);
        int[] found = Arrays.stream(targets, first, size).sorted().distinct().toArray();
        System.arraycopy(found, 0, targets, first, found.length);
        size = first + found.length;
      } else {
        reach.expandBy(margin);
        addReaching(reach);
      }
    }

    private void addReaching(Envelope reach) {
      Cells cells = pairing.to().cells();
      cells.forEachNear(
          reach,
          cell -> {
            if (cells.getWithoutOutline(cell, to).reaches(reach) && isAlongLine()) {
              targets = Ints.ensureCapacity(targets, size + 1, size);
              targets[size++] = cell;
            }
          });
    }

    /** A long line's box would pair it with all the cells of a town that it only passes. */
    private boolean isAlongLine() {
      Outline line = from.outline;
      if (line == null || !line.isLongLine()) {
        return true;
      }
      // A chance fades out beyond the other cell's box, but within that box's own size of it.
      Transform transform = pairing.to().transform();
      Envelope reach = to.reach();
      reach.expandBy(transform.growth(true), transform.growth(false));
      reach.expandBy(reach.maxExtent());
      double margin = pairing.distance() + ShapeGap.margin(line, pairing.distance());
      if (isOnGlobe) {
        return Globe.around(reach, margin).stream().anyMatch(line::mayMeet);
      }
      reach.expandBy(margin);
      return line.mayMeet(reach);
    }

    private void findTies(int[] starts) {
      SplittableRandom random = new SplittableRandom(0);
      for (int cell = 0; cell + 1 < starts.length; cell++) {
        MutableCell unpacked = null;
        for (int k = starts[cell]; k < starts[cell + 1]; k++) {
          if (random.nextInt(size) < MEASURED_PAIRS && !(pairing.isSelf() && targets[k] == cell)) {
            unpacked = unpacked == null ? pairing.from().get(cell, from) : unpacked;
            MutableCell own = new MutableCell().copyOf(unpacked);
            MutableCell other = new MutableCell().copyOf(unpack(targets[k]));
            if (isOnGlobe) {
              Globe.flatten(own, other, pairing.distance());
            }
            ShapeGap gap = ShapeGap.of(own, other, distance);
            if (gap != null) {
              ties.add(gap);
            }
          }
        }
      }
    }

    private MutableCell unpack(int target) {
      MutableCell other = outlined.get(target);
      if (other == null) {
        other = pairing.to().get(target, to);
        if (other.outline != null) {
          outlined.put(target, new MutableCell().copyOf(other));
        }
      }
      return other;
    }

    private double chance(int cell, @Nullable FixedShape fixed, int target) {
      MutableCell other = unpack(target);
      if (other.rows == 0) {
        return 0;
      }
      double ownPairs = pairing.isSelf() && cell == target ? Math.min(1, 1 / from.rows) : 0;
      double ofOthers =
          ownPairs == 1 ? 0 : isOnGlobe ? chanceOnGlobe(other) : chanceOfOthers(from, fixed, other);
      return (1 - ownPairs) * ofOthers + (ownPairs > 0 && pairing.isReflexive() ? ownPairs : 0);
    }

    private double chanceOnGlobe(MutableCell other) {
      double pairs = 0;
      for (MutableCell band : Globe.bands(from)) {
        for (MutableCell partner : Globe.bands(other)) {
          MutableCell own = new MutableCell().copyOf(band);
          Globe.flatten(own, partner, pairing.distance());
          pairs += own.rows * partner.rows * chanceOfOthers(own, fixedShapeOf(own), partner);
        }
      }
      return pairs / (from.rows * other.rows);
    }

    private double chanceOfOthers(MutableCell own, @Nullable FixedShape fixed, MutableCell other) {
      SpatialRelation relation = pairing.relation();
      boolean areByDesign = ties.areByDesign(pairing);
      boolean isMeasured =
          areByDesign
              || (pairing.isSelf() && own.outline != null)
              || relation == SpatialRelation.TOUCHES
              || relation == SpatialRelation.EQUALS;
      ShapeGap gap = isMeasured ? ShapeGap.of(own, other, distance) : null;
      boolean isTieless = gap != null && ties.areByChance();
      if (gap != null && (areByDesign || relation == SpatialRelation.EQUALS)) {
        return gap.holds(relation, distance, pairing.isOpen()) ? 1 : 0;
      } else if (isTieless && relation == SpatialRelation.TOUCHES) {
        return 0;
      } else if (!pairing.isSelf() || isTieless) {
        return PairChance.of(own, fixed, relation, distance, other, fixedShapeOf(other));
      }
      // For all that is known, a table's own shapes tile the plane or form a network: those that
      // meet only touch, and outlines that miss each other by no more than their error do meet.
      if (relation == SpatialRelation.TOUCHES && own.dimension > 0) {
        relation = SpatialRelation.INTERSECTS;
      }
      double slack =
          own.outline != null && other.outline != null && relation == SpatialRelation.INTERSECTS
              ? (own.outline.error() + other.outline.error()) / 2
              : 0;
      return PairChance.of(
          own, fixed, relation, Math.max(distance, slack), other, fixedShapeOf(other));
    }

    private static @Nullable FixedShape fixedShapeOf(MutableCell unpacked) {
      return unpacked.outline == null ? null : FixedShape.of(unpacked.outline);
    }
  }
}
