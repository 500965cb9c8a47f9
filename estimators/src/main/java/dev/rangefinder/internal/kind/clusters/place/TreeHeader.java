package dev.rangefinder.internal.kind.clusters.place;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.cell.MutableCell;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.region.Geometries;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * What is stored before a tree.
 *
 * @param extent the box round all rows, to which cells are trimmed
 * @param leastLevel no side is halved below 2 to this power
 * @param stepsPerOctave how finely sizes are stored; 0 if all rows are points
 * @param sizeBias makes up for what rounding does to the mean size, in units of 1/1024
 * @param hasFineLines whether lines may lie on finer grids than polygons; never in format 1
 */
record TreeHeader(
    long count,
    Envelope extent,
    int leastLevel,
    int stepsPerOctave,
    int sizeBias,
    boolean hasFineLines) {
  /** Added to the steps for each octave, of which format 1 had fewer, to mark fine lines. */
  private static final int FINE_LINES = 65;

  private static final double BIAS_UNIT = 1024;
  // Sizes lie between 2 to these powers; a smaller one counts as none.
  private static final int LEAST_OCTAVE = -110;
  private static final int GREATEST_OCTAVE = 62;

  void write(ByteWriter out) {
    out.writeUnsigned(count)
        .writeSigned(leastLevel)
        .writeUnsigned(stepsPerOctave + (hasFineLines ? FINE_LINES : 0))
        .writeUnsigned(sizeBias);
    out.writeDecimal(extent.getMinX())
        .writeDecimal(extent.getMaxX())
        .writeDecimal(extent.getMinY())
        .writeDecimal(extent.getMaxY());
  }

  static TreeHeader read(ByteReader in, long rows) {
    long count = in.readAtMost(rows);
    long leastLevel = in.readSigned();
    checkArgument(
        leastLevel >= ClusterTree.LEAST_LEVEL && leastLevel <= GREATEST_OCTAVE,
        "a cell size is out of range");
    int steps = (int) in.readAtMost(2 * FINE_LINES - 1);
    int bias = (int) in.readAtMost(2 * (int) BIAS_UNIT);
    double[] sides = {in.readDecimal(), in.readDecimal(), in.readDecimal(), in.readDecimal()};
    checkArgument(
        Arrays.stream(sides).allMatch(side -> Math.abs(side) <= Geometries.FAR),
        "an extent is out of range");
    return new TreeHeader(
        count,
        new Envelope(sides[0], sides[1], sides[2], sides[3]),
        (int) leastLevel,
        steps % FINE_LINES,
        bias,
        steps >= FINE_LINES);
  }

  static TreeHeader of(ClusterTree tree, int stepsPerOctave) {
    return new TreeHeader(
        tree.root.count,
        tree.extent,
        tree.leastLevel,
        tree.holdsPoints ? 0 : stepsPerOctave,
        (int) BIAS_UNIT,
        tree.rowMeasures.holdsLines());
  }

  /**
   * Returns this with the bias that these leaves need, which matters when rows are all of a size.
   */
  TreeHeader unbiasedFor(List<ClusterLeaf> leaves) {
    double ratios = 0;
    double rows = 0;
    for (ClusterLeaf leaf : leaves) {
      if (leaf.source != null && leaf.sizeLevel() != ClusterLeaf.FLAT) {
        ClusterNode.MeanShape shape = leaf.source.shape;
        ratios +=
            leaf.count
                * (shape.halfWidth() + shape.halfHeight())
                / (size(leaf.widthLevel) + size(leaf.heightLevel));
        rows += (double) leaf.count;
      }
    }
    return rows == 0
        ? this
        : new TreeHeader(
            count,
            extent,
            leastLevel,
            stepsPerOctave,
            (int) Math.rint(Math.min(2 * BIAS_UNIT, sizeBias * ratios / rows)),
            hasFineLines);
  }

  int level(double size) {
    return size < Math.scalb(1.0, LEAST_OCTAVE)
        ? ClusterLeaf.FLAT
        : (int) Math.round(StrictMath.log(size) / StrictMath.log(2) * stepsPerOctave);
  }

  int checked(int level) {
    checkArgument(
        level >= LEAST_OCTAVE * stepsPerOctave && level <= GREATEST_OCTAVE * stepsPerOctave,
        "a size is out of range");
    return level;
  }

  double size(int level) {
    return level == ClusterLeaf.FLAT
        ? 0
        : StrictMath.pow(2, (double) level / stepsPerOctave) * sizeBias / BIAS_UNIT;
  }

  /** Unpacks a leaf. One with an outline takes its centre and size from that. */
  MutableCell unpack(ClusterLeaf leaf, MutableCell out) {
    DyadicBox bounds = leaf.bounds;
    out.minX = Math.min(Math.max(bounds.x(), extent.getMinX()), extent.getMaxX());
    out.minY = Math.min(Math.max(bounds.y(), extent.getMinY()), extent.getMaxY());
    out.maxX = Math.max(out.minX, Math.min(bounds.x() + bounds.width(), extent.getMaxX()));
    out.maxY = Math.max(out.minY, Math.min(bounds.y() + bounds.height(), extent.getMaxY()));
    out.rows = (double) leaf.count;
    out.isPile = leaf.isPile;
    out.dimension = leaf.dimension;
    out.halfWidth = size(leaf.widthLevel);
    out.halfHeight = size(leaf.heightLevel);
    out.fill =
        leaf.sizeLevel() == ClusterLeaf.FLAT ? 1 : (double) leaf.fill / ClusterLeaf.FILL_STEPS;
    out.girth =
        leaf.sizeLevel() == ClusterLeaf.FLAT ? 1 : (double) leaf.girth / ClusterLeaf.GIRTH_STEPS;
    if (leaf.outline != null) {
      Envelope box = leaf.outline.unpack().envelope();
      out.minX = (box.getMinX() + box.getMaxX()) / 2;
      out.minY = (box.getMinY() + box.getMaxY()) / 2;
      out.maxX = out.minX;
      out.maxY = out.minY;
      out.halfWidth = box.getWidth() / 2;
      out.halfHeight = box.getHeight() / 2;
    }
    return out;
  }
}
