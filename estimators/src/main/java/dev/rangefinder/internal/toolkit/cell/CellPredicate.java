package dev.rangefinder.internal.toolkit.cell;

import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * A region on one place, compiled to tell the share of a cell's rows that lie in it. For one
 * thread.
 */
public interface CellPredicate {
  /** Compiles a region whose NULL tests are all on the place, and so false for rows in cells. */
  static CellPredicate of(Region region) {
    if (region instanceof Region.Window window) {
      return new Atom(new FixedBox(window.envelope()), SpatialRelation.INTERSECTS, 0);
    } else if (region instanceof Region.Spatial spatial) {
      FixedShape fixed =
          spatial.relation() == SpatialRelation.ENVELOPES_INTERSECT
              ? new FixedBox(spatial.shape().getEnvelopeInternal())
              : FixedShape.of(spatial.shape());
      return new Atom(fixed, spatial.relation(), Math.min(spatial.distance(), 8 * Geometries.FAR));
    } else if (region instanceof Region.Not not) {
      return new Complement(of(not.part()));
    }
    // An OR is the complement of all its parts' complements; IS NULL is an OR of nothing.
    List<Region> parts = Regions.parts(region);
    return region instanceof Region.And
        ? new All(parts.stream().map(CellPredicate::of).toList())
        : new Complement(
            new All(parts.stream().<CellPredicate>map(part -> new Complement(of(part))).toList()));
  }

  /** Judges the rows that lie wholly in a box. */
  Verdict judge(double minX, double minY, double maxX, double maxY);

  /**
   * The same condition for rows in a box that it judges {@code SOME}, less the parts that are
   * settled there.
   */
  default CellPredicate within(double minX, double minY, double maxX, double maxY) {
    return this;
  }

  /**
   * The share of a cell's rows that lie in the region, looking at no more than 2^depth pieces of
   * it.
   */
  double share(MutableCell rows, int depth);

  /** Adds the boxes on whose sides the condition's truth changes for a cell's centres. */
  void addBorders(MutableCell rows, List<Envelope> borders);

  /** One relation to one fixed shape. */
  record Atom(FixedShape fixed, SpatialRelation relation, double distance)
      implements CellPredicate {
    @Override
    public Verdict judge(double minX, double minY, double maxX, double maxY) {
      Verdict verdict = fixed.judge(minX, minY, maxX, maxY, distance);
      return verdict != Verdict.ALL
          ? verdict
          : switch (relation) {
            case INTERSECTS, ENVELOPES_INTERSECT, WITHIN -> Verdict.ALL;
            default -> Verdict.SOME;
          };
    }

    @Override
    public double share(MutableCell rows, int depth) {
      return relation == SpatialRelation.ENVELOPES_INTERSECT
          ? fixed.near(new MutableCell().copyOf(rows).asBoxes(), 0)
          : fixed.share(rows, relation, distance);
    }

    @Override
    public void addBorders(MutableCell rows, List<Envelope> borders) {
      double outward = relation == SpatialRelation.WITHIN ? -1 : 1;
      Envelope border = new Envelope(fixed.envelope());
      border.expandBy(distance + outward * rows.halfWidth, distance + outward * rows.halfHeight);
      if (border.intersects(new Envelope(rows.minX, rows.maxX, rows.minY, rows.maxY))) {
        borders.add(border);
      }
    }
  }

  /** The rows that another predicate leaves out. */
  record Complement(CellPredicate part) implements CellPredicate {
    @Override
    public Verdict judge(double minX, double minY, double maxX, double maxY) {
      return part.judge(minX, minY, maxX, maxY).negate();
    }

    @Override
    public CellPredicate within(double minX, double minY, double maxX, double maxY) {
      return new Complement(part.within(minX, minY, maxX, maxY));
    }

    @Override
    public double share(MutableCell rows, int depth) {
      return 1 - part.share(rows, depth);
    }

    @Override
    public void addBorders(MutableCell rows, List<Envelope> borders) {
      part.addBorders(rows, borders);
    }
  }

  /** An intersection. A cell through which several borders run is cut until they are apart. */
  record All(List<CellPredicate> parts) implements CellPredicate {
    @Override
    public Verdict judge(double minX, double minY, double maxX, double maxY) {
      Verdict all = Verdict.ALL;
      for (CellPredicate part : parts) {
        Verdict verdict = part.judge(minX, minY, maxX, maxY);
        if (verdict == Verdict.NONE) {
          return verdict;
        }
        all = verdict == Verdict.SOME ? verdict : all;
      }
      return all;
    }

    @Override
    public CellPredicate within(double minX, double minY, double maxX, double maxY) {
      List<CellPredicate> open = new ArrayList<>();
      for (CellPredicate part : parts) {
        if (part.judge(minX, minY, maxX, maxY) != Verdict.ALL) {
          open.add(part.within(minX, minY, maxX, maxY));
        }
      }
      return open.size() == 1 ? open.get(0) : new All(open);
    }

    @Override
    public double share(MutableCell rows, int depth) {
      List<CellPredicate> open = new ArrayList<>();
      double product = 1;
      for (int i = 0; i < parts.size() && product > 0; i++) {
        double share = parts.get(i).share(rows, depth);
        product *= share;
        if (share < 1) {
          open.add(parts.get(i));
        }
      }
      boolean isWorthCutting = product > 0 && open.size() > 1 && depth > 0 && rows.outline == null;
      return isWorthCutting ? new All(open).cut(rows, depth - 1) : product;
    }

    /** Cuts along a side of some part's box, which settles rectangles exactly, or else in half. */
    private double cut(MutableCell rows, int depth) {
      List<Envelope> borders = new ArrayList<>();
      addBorders(rows, borders);
      for (Envelope border : borders) {
        for (double x : new double[] {border.getMinX(), border.getMaxX()}) {
          if (x > rows.minX && x < rows.maxX) {
            return cutAt(rows, true, x, depth);
          }
        }
        for (double y : new double[] {border.getMinY(), border.getMaxY()}) {
          if (y > rows.minY && y < rows.maxY) {
            return cutAt(rows, false, y, depth);
          }
        }
      }
      boolean isWide = rows.maxX - rows.minX > rows.maxY - rows.minY;
      double middle = isWide ? (rows.minX + rows.maxX) / 2 : (rows.minY + rows.maxY) / 2;
      return cutAt(rows, isWide, middle, depth / 2);
    }

    private double cutAt(MutableCell rows, boolean isX, double at, int depth) {
      MutableCell lower = new MutableCell().copyOf(rows);
      MutableCell upper = new MutableCell().copyOf(rows);
      double share;
      if (isX) {
        share = IntervalOverlap.share(rows.minX, rows.maxX, rows.minX, at);
        lower.maxX = at;
        upper.minX = at;
      } else {
        share = IntervalOverlap.share(rows.minY, rows.maxY, rows.minY, at);
        lower.maxY = at;
        upper.minY = at;
      }
      lower.rows *= share;
      upper.rows *= 1 - share;
      return share * share(lower, depth) + (1 - share) * share(upper, depth);
    }

    @Override
    public void addBorders(MutableCell rows, List<Envelope> borders) {
      parts.forEach(part -> part.addBorders(rows, borders));
    }
  }
}
