package dev.rangefinder.internal.kind.sthistogram;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.Box;

/**
 * Stores the trees below a root that is the unit cube, parents first. A bucket is its rows, less
 * those of its children, and their number; then each child's box and the child itself.
 */
final class ForestFormat {
  /** The most that the root takes. */
  private static final int ROOT_BYTES = 12;

  /** Over all buckets, the number of children takes a little more than a byte. */
  private static final double CHILD_COUNT_BYTES = 1.01;

  private ForestFormat() {}

  /** Returns how many buckets fit beside the root, however so many rows fall into them. */
  static int capacity(int bytes, int dimensions, long rows) {

    double fixed = 2 * Character.BYTES * dimensions + CHILD_COUNT_BYTES;
    double fewest = Math.max(1, (bytes - ROOT_BYTES) / (fixed + Long.BYTES));
    // The length of a count is concave in it, so equal counts are the worst case.
    double count = 1 + StrictMath.log1p((double) rows / fewest) / StrictMath.log(128);
    return Math.max(1, (int) ((bytes - ROOT_BYTES) / (fixed + count)));
  }

  static void write(Bucket bucket, ByteWriter out) {
    out.writeUnsigned((long) bucket.rows).writeUnsigned(bucket.children().size());
    for (Bucket child : bucket.children()) {
      Lattice.write(child.box(), out);
      write(child, out);
    }
  }

  static Bucket read(int dimensions, ByteReader in) {
    return read(Box.unit(dimensions), 0, in);
  }

  private static Bucket read(Box box, int depth, ByteReader in) {
    checkArgument(depth <= HotspotTree.MAX_DEPTH, "the tree is too deep");
    Bucket bucket = new Bucket(box, (double) in.readAtMost(Long.MAX_VALUE));
    for (int children = in.readLength(); children > 0; children--) {
      Box hole = Lattice.read(box.dimensions(), in);
      checkArgument(hole.volume() > 0 && box.contains(hole), "a hotspot lies outside its bucket");
      bucket.adopt(read(hole, depth + 1, in));
    }
    return bucket;
  }
}
