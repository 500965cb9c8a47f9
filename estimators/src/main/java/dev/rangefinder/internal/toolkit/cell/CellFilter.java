package dev.rangefinder.internal.toolkit.cell;

import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Estimates any region on one place from weighted cells, visiting only those on its border. */
public final class CellFilter {
  /** How often a cell is cut where the borders of several shapes run through it. */
  private static final int MAX_CUTS = 8;

  /** Among more shapes than this, overlaps are left to chance, to keep the cost in proportion. */
  private static final int MAX_SHAPES_TO_CUT = 32;

  private final Cells cells;
  private final CellPredicate condition;
  private final double @Nullable [] shares;
  private final MutableCell unpacked = new MutableCell();
  private final int cuts;

  private CellFilter(Cells cells, CellPredicate condition, int cuts, double @Nullable [] shares) {
    this.cells = cells;
    this.condition = condition;
    this.cuts = cuts;
    this.shares = shares;
  }

  private CellFilter(Cells cells, Region region, double @Nullable [] shares) {
    this(
        cells,
        CellPredicate.of(region),
        Regions.isAtom(region) || region.atoms().count() > MAX_SHAPES_TO_CUT ? 0 : MAX_CUTS,
        shares);
  }

  /** Returns the share of each cell's rows that meet a condition. */
  public static double[] shares(Cells cells, CellPredicate condition) {
    double[] shares = new double[cells.size()];
    new CellFilter(cells, condition, 0, shares).run();
    return shares;
  }

  /** Returns how many of the cells' rows lie in a region. */
  public static double count(Cells cells, Region region) {
    return new CellFilter(cells, region, null).run();
  }

  /** Returns the share of each cell's rows that lie in a region. */
  public static double[] shares(Cells cells, Region region) {
    double[] shares = new double[cells.size()];
    new CellFilter(cells, region, shares).run();
    return shares;
  }

  /**
   * Returns the share of each cell's rows whose transforms lie in a region. Only the cells with a
   * weight are looked at.
   */
  public static double[] shares(Cells cells, Transform transform, Region region, double[] weights) {
    CellFilter filter = new CellFilter(cells, region, null);
    double[] shares = new double[cells.size()];
    for (int cell = 0; cell < shares.length; cell++) {
      if (weights[cell] > 0
          && transform.applyTo(cells.get(cell, filter.unpacked).snapped()).rows > 0) {
        shares[cell] = filter.condition.share(filter.unpacked, filter.cuts);
      }
    }
    return shares;
  }

  /**
   * Returns the share of a table's rows that are in no cell of a place and yet lie in a region on
   * it.
   */
  public static double unlocatedShare(Region region, double unlocatedShare, double nullShare) {
    double nulls = Math.min(nullShare, unlocatedShare);
    return (holdsUnlocated(region, true) ? nulls : 0)
        + (holdsUnlocated(region, false) ? unlocatedShare - nulls : 0);
  }

  private static boolean holdsUnlocated(Region region, boolean isNull) {
    if (Regions.isAtom(region)) {
      return isNull && region instanceof Region.IsNull;
    }
    Stream<Region> parts = Regions.parts(region).stream();
    return region instanceof Region.And
        ? parts.allMatch(part -> holdsUnlocated(part, isNull))
        : parts.anyMatch(part -> holdsUnlocated(part, isNull)) == (region instanceof Region.Or);
  }

  private double run() {
    return cells.size() == 0 ? 0 : visit(cells.levels.length - 1, 0, condition);
  }

  private double visit(int level, int node, CellPredicate outer) {
    double[] nodes = cells.levels[level];
    int at = node * Cells.NODE;
    Verdict verdict = outer.judge(nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3]);
    if (verdict == Verdict.NONE) {
      return 0;
    } else if (verdict == Verdict.ALL) {
      if (shares != null) {
        long span = (long) Cells.BLOCK << (2 * level);
        Arrays.fill(
            shares, (int) (node * span), (int) Math.min(shares.length, (node + 1) * span), 1);
      }
      return nodes[at + 4];
    }
    CellPredicate inner = outer.within(nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3]);
    double rows = 0;
    int end = CellTree.endOfChildren(cells, level, node);
    for (int child = node * (level == 0 ? Cells.BLOCK : Cells.FAN_OUT); child < end; child++) {
      rows += level == 0 ? visitCell(child, inner) : visit(level - 1, child, inner);
    }
    return rows;
  }

  private double visitCell(int cell, CellPredicate test) {
    if (cells.get(cell, unpacked).rows == 0) {
      return 0;
    }
    double share = test.share(unpacked.snapped(), cuts);
    if (shares != null) {
      shares[cell] = share;
    }
    return share * unpacked.rows;
  }
}
