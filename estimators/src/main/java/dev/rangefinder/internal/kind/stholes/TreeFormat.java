package dev.rangefinder.internal.kind.stholes;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import dev.rangefinder.internal.toolkit.HeapLimit;
import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.bucket.FlatBuckets;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.Box;
import java.util.Arrays;

/**
 * The stored form of a {@link BucketTree}.
 *
 * <pre>
 * bytes: coding | half-life | queries into it, if not 0 | doublings of each side
 * bits, for each bucket with parents first:
 *   box, but for the root | rows as a float, -1 for an adapter | age, if buckets age
 *   | has children | has a next sibling
 * </pre>
 */
final class TreeFormat {
  private static final float ADAPTER = -1;

  /** Whether a bucket has children, and whether it has a next sibling. */
  private static final int STRUCTURE_BITS = 2;

  /** No copy is set aside, as a bucket's stored bits are counted with its heap. */
  private static final double HEAP_PER_BYTE = HeapLimit.perBudgetByte(0, 0.5);

  private TreeFormat() {}

  /** Returns how many buckets fit a budget of which {@code used} bytes are taken; maybe none. */
  static int capacity(BucketTree tree, int budget, int used) {
    int dimensions = tree.root().box().dimensions();
    ByteWriter header = new ByteWriter();
    writeHeader(tree, header);
    long bits =
        2L * dimensions * tree.coding.bitsForCoordinate()
            + Float.SIZE
            + ageBits(tree.halfLife)
            + STRUCTURE_BITS;
    double heapBytes = FlatBuckets.heapBytesForBucket(dimensions) + (double) bits / Byte.SIZE;
    long fitting = Math.floorDiv((long) Byte.SIZE * (budget - used - header.size()), bits);
    return (int) Math.min(fitting, Math.max(1, (long) (HEAP_PER_BYTE * budget / heapBytes)));
  }

  static void write(BucketTree tree, ByteWriter out) {
    writeHeader(tree, out);
    BitStream bits = new BitStream();
    for (Bucket bucket : tree.root().subtree()) {
      if (!bucket.isRoot()) {
        tree.coding.write(bucket.box(), bucket.parent().box(), bits);
      }
      bits.write(
          Float.floatToIntBits(bucket.isAdapter() ? ADAPTER : (float) bucket.rows), Float.SIZE);
      bits.write(bucket.age, ageBits(tree.halfLife));
      bits.write(bucket.isLeaf() ? 0 : 1, 1);
      boolean last = bucket.isRoot() || bucket == Iterables.getLast(bucket.parent().children());
      bits.write(last ? 0 : 1, 1);
    }
    out.writeRaw(bits.toBytes());
  }

  /** Reads all remaining bytes, or throws {@link IllegalArgumentException}. */
  static BucketTree read(ByteReader in, int dimensions) {
    BoxCoding coding = BoxCoding.ofCode(in.readByte());
    int halfLife = (int) in.readAtMost(Integer.MAX_VALUE);
    int queries = halfLife > 0 ? in.readInt() : 0;
    int[] doublings = new int[dimensions];
    Arrays.setAll(doublings, d -> (int) in.readAtMost(BucketTree.MAX_DOUBLINGS));
    Box box =
        Box.of(
            dimensions,
            d -> BucketTree.rootLow(doublings[d]),
            d -> BucketTree.rootHigh(doublings[d]));
    BitStream bits = new BitStream(in.readRaw(in.remaining()));
    Bucket holder = new Bucket(box, 0);
    boolean more = new BucketReader(bits, coding, ageBits(halfLife)).readBucket(holder, box, 0);
    Bucket root = holder.children().get(0);
    checkArgument(!more && !root.isAdapter() && !bits.hasUnreadBytes(), "the root is damaged");
    root.detach();
    return new BucketTree(root, coding, halfLife, queries);
  }

  private static void writeHeader(BucketTree tree, ByteWriter out) {
    out.writeByte(tree.coding.code()).writeUnsigned(tree.halfLife);
    if (tree.halfLife > 0) {
      out.writeInt(tree.queriesInHalfLife());
    }
    Box box = tree.root().box();
    for (int d = 0; d < box.dimensions(); d++) {
      out.writeUnsigned(Math.getExponent(box.width(d)));
    }
  }

  private static int ageBits(int halfLife) {
    return halfLife > 0 ? BucketTree.AGE_BITS : 0;
  }

  private record BucketReader(BitStream bits, BoxCoding coding, int ageBits) {
    /** Adds a bucket and all below it to a parent, and returns whether a sibling follows. */
    boolean readBucket(Bucket parent, Box box, int depth) {
      checkArgument(depth <= Bucket.MAX_DEPTH, "buckets are nested too deeply");
      checkArgument(
          box.volume() > 0 && Double.isFinite(box.volume()) && parent.box().contains(box),
          "a bucket has no room");
      float rows = Float.intBitsToFloat((int) bits.read(Float.SIZE));
      Bucket bucket = rows == ADAPTER ? Bucket.adapter(box) : new Bucket(box, rows);
      bucket.age = (int) bits.read(ageBits);
      boolean hasChildren = bits.read(1) == 1;
      boolean hasSibling = bits.read(1) == 1;
      checkArgument(
          bucket.isAdapter() ? hasChildren : rows >= 0 && Float.isFinite(rows),
          "a bucket's count is damaged");
      parent.adopt(bucket);
      while (hasChildren) {
        hasChildren = readBucket(bucket, coding.read(box, bits), depth + 1);
      }
      return hasSibling;
    }
  }
}
