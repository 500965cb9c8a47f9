package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.exec.geometry.PreparedPredicates;
import dev.rangefinder.calcite.internal.exec.geometry.Shape;
import dev.rangefinder.calcite.internal.exec.geometry.ShapeIndex;
import dev.rangefinder.calcite.internal.exec.spill.RowSizes;
import dev.rangefinder.calcite.internal.predicate.SpatialPredicate;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.apache.calcite.linq4j.tree.Visitor;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/**
 * Finds partners through an index on the held rows' geometries.
 *
 * <p>An earlier join repeats a geometry object in many rows. Such rows share one entry of the index
 * if they are held, and one search if they are streamed, so a pair of geometries is tested once.
 */
final class SpatialPartners implements Partners {
  /** More remembered searches than this gain little, however much memory there is. */
  private static final long MOST_REMEMBERED_BYTES = 200_000_000;

  private static final int NO_ROW = -1;

  /** How to read one input's part of the test from its rows. */
  record Reader(RowFunction geometry, RowFunction distance, boolean isFirst) {}

  /** Held rows with the same geometry and distance, chained from the first. */
  private record Entry(Shape shape, double distance, int firstRow) {}

  private final SpatialPredicate predicate;
  private final Reader heldReader;
  private final Reader streamedReader;
  private final long searchBytes;
  private final IdentityHashMap<Geometry, Entry> entries;
  private final ShapeIndex<Entry> index;
  private final int[] nextRow;
  private final IdentityHashMap<Geometry, Search> searches = new IdentityHashMap<>();
  private long rememberedBytes;

  SpatialPartners(
      SpatialPredicate predicate,
      int heldRows,
      Reader heldReader,
      Reader streamedReader,
      long searchBytes) {
    this.predicate = predicate;
    this.heldReader = heldReader;
    this.streamedReader = streamedReader;
    this.searchBytes = Math.min(searchBytes, MOST_REMEMBERED_BYTES);
    this.index = new ShapeIndex<>(predicate);
    this.nextRow = new int[heldRows];
    this.entries = new IdentityHashMap<>(heldRows);
  }

  @Override
  public void add(int row, Object[] held) {
    if (heldReader.geometry.apply(held) instanceof Geometry geometry
        && heldReader.distance.apply(held) instanceof Number distance) {
      Entry entry = entries.get(geometry);
      if (entry != null && entry.distance == distance.doubleValue()) {
        nextRow[row] = nextRow[entry.firstRow];
        nextRow[entry.firstRow] = row;
      } else {
        nextRow[row] = NO_ROW;
        entry = new Entry(new Shape(geometry), distance.doubleValue(), row);
        entries.put(geometry, entry);
        index.add(entry.shape, entry.distance, entry);
      }
    }
  }

  @Override
  public Optional<Envelope> extent() {
    return index.extent();
  }

  @Override
  public void visit(Object[] streamed, IntPredicate isWanted, Visitor visitor) {
    if (!(streamedReader.geometry.apply(streamed) instanceof Geometry geometry
        && streamedReader.distance.apply(streamed) instanceof Number number)) {
      return;
    }
    double distance = number.doubleValue();
    // A point is searched for about as quickly as it is looked up.
    boolean isWorthRemembering = !(geometry instanceof Point);
    Search search = isWorthRemembering ? searches.get(geometry) : null;
    if (search == null || search.distance != distance) {
      Shape shape = new Shape(geometry);
      List<Entry> candidates = index.candidates(shape, distance);
      if (candidates.isEmpty()) {
        return;
      }
      search = new Search(shape, distance, candidates);
      if (isWorthRemembering) {
        remember(geometry, search);
      }
    }
    search.visit(isWanted, visitor);
  }

  private void remember(Geometry geometry, Search search) {
    if (rememberedBytes > searchBytes) {
      searches.clear();
      rememberedBytes = 0;
    }
    searches.put(geometry, search);
    rememberedBytes += RowSizes.ofValue(geometry) + (long) Long.BYTES * search.candidates.size();
  }

  /** A streamed geometry's candidates, each tested when it is first wanted. */
  private final class Search {
    private final Shape shape;
    private final double distance;
    private final List<Entry> candidates;
    private final BitSet tested = new BitSet();
    private final BitSet matched = new BitSet();

    Search(Shape shape, double distance, List<Entry> candidates) {
      this.shape = shape;
      this.distance = distance;
      this.candidates = candidates;
    }

    void visit(IntPredicate isWanted, Visitor visitor) {
      for (int i = 0; i < candidates.size(); i++) {
        for (int row = candidates.get(i).firstRow; row != NO_ROW; row = nextRow[row]) {
          if (!isWanted.test(row)) {
            continue;
          }
          RuntimeException fault = null;
          try {
            if (!matches(i)) {
              break;
            }
          } catch (RuntimeException e) {
            fault = e;
          }
          if (!visitor.accept(row, fault)) {
            return;
          }
        }
      }
    }

    private boolean matches(int candidate) {
      if (!tested.get(candidate)) {
        Entry entry = candidates.get(candidate);
        // One side has the distance, and the other 0.
        double sum = distance + entry.distance;
        matched.set(
            candidate,
            streamedReader.isFirst
                ? PreparedPredicates.test(predicate, shape, entry.shape, sum)
                : PreparedPredicates.test(predicate, entry.shape, shape, sum));
        tested.set(candidate);
      }
      return matched.get(candidate);
    }
  }
}
