package dev.rangefinder.internal.toolkit.cell;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Suppliers;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.CellList;
import dev.rangefinder.synopsis.CellShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * A synopsis's weighted cells, packed into arrays of about twenty bytes a cell, under a tree of
 * boxes with row counts. Neighbours in the list should be neighbours in the plane. Immutable.
 */
public final class Cells implements CellList {
  /** The cells under one lowest box of the tree; a power of two. */
  static final int BLOCK = 16;

  /** The boxes under each higher box. */
  static final int FAN_OUT = 4;

  /** The doubles in a node: its box as min x, min y, max x and max y, then its rows. */
  static final int NODE = 5;

  private static final int PILE = 4;

  /** Points count as a pile if their cell is this many times smaller than its block. */
  private static final int PINPOINTED = 1024;

  private final int size;

  /** Each block's x and y, from which its cells' corners are measured so that floats will do. */
  private final double[] origins;

  /** Each cell's least x and y. */
  private final float[] corners;

  /** Each cell's width and height, as the high halves of floats. */
  private final char[] sides;

  private final float[] rows;

  /** Each cell's dimension, and whether it is a pile. */
  private final byte[] flags;

  /** Each cell's half-width, half-height, and fill and girth; empty if all rows are points. */
  private final char[] shapes;

  private final Outlines outlines;

  /** The nodes of each level of the tree, from the blocks up to one root. */
  final double[][] levels;

  private final Supplier<ShapeProfile> profile = Suppliers.memoize(() -> ShapeProfile.of(this));

  private Cells(Builder built) {
    size = built.size;
    origins = Arrays.copyOf(built.origins, 2 * blocks(size));
    corners = Arrays.copyOf(built.corners, 2 * size);
    sides = Arrays.copyOf(built.sides, 2 * size);
    rows = Arrays.copyOf(built.rows, size);
    flags = Arrays.copyOf(built.flags, size);
    shapes = Arrays.copyOf(built.shapes, built.hasShapes ? 3 * size : 0);
    outlines = built.outlines.build();
    levels = CellTree.over(this);
    for (int cell = 0; cell < size; cell++) {
      if (rows[cell] > 0 && flags[cell] == 0 && isPinpointed(cell)) {
        flags[cell] = PILE;
      }
    }
  }

  private boolean isPinpointed(int cell) {
    double[] blocks = levels[0];
    int at = cell / BLOCK * NODE;
    double block = Math.max(blocks[at + 2] - blocks[at], blocks[at + 3] - blocks[at + 1]);
    return PINPOINTED * Math.max(widen(sides[2 * cell]), widen(sides[2 * cell + 1])) < block;
  }

  /** Packs the cells that a synopsis lists, in an order of its own. */
  public static Cells of(List<Cell> cells, TypicalShape shape) {
    List<MutableCell> unpacked = new ArrayList<>();
    for (Cell cell : cells) {
      checkValid(cell);
      if (cell.rows() > 0 && !cell.centres().isNull()) {
        unpacked.add(shape.applyTo(new MutableCell().copyOf(cell)));
      }
    }
    CellTree.sortByPlace(unpacked);
    Builder builder = new Builder();
    unpacked.forEach(builder::add);
    return builder.build();
  }

  /** Packs a list of cells and keeps their order. A list that is already packed is not copied. */
  public static Cells copyOf(CellList list, TypicalShape typical) {
    if (list instanceof Cells packed) {
      return packed;
    }
    Builder builder = new Builder();
    for (int index = 0; index < list.size(); index++) {
      MutableCell cell = new MutableCell().copyOf(checkValid(list.cell(index)));
      Optional<CellShape> shape = list.shape(index);
      builder.append(shape.isPresent() ? cell.withShape(shape.get()) : typical.applyTo(cell));
      shape.flatMap(PackedOutline::of).ifPresent(builder::outlineLast);
    }
    return builder.build();
  }

  private static Cell checkValid(Cell cell) {
    checkArgument(
        cell.rows() >= 0
            && Double.isFinite(cell.rows())
            && cell.width() >= 0
            && cell.height() >= 0
            && cell.centres().getWidth() >= 0
            && cell.centres().getHeight() >= 0,
        "%s is not a valid cell",
        cell);
    return cell;
  }

  static int blocks(int cells) {
    return (cells + BLOCK - 1) / BLOCK;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Cell cell(int index) {
    return getWithoutOutline(index, new MutableCell()).toCell();
  }

  @Override
  public Optional<CellShape> shape(int index) {
    return Optional.of(get(index, new MutableCell()).toShape());
  }

  /** The rows in one cell. */
  public double rows(int cell) {
    return rows[cell];
  }

  /** The rows in all cells. */
  public double totalRows() {
    return size == 0 ? 0 : levels[levels.length - 1][NODE - 1];
  }

  /** The box that holds all the rows. */
  public Envelope extent() {
    double[] root = levels[levels.length - 1];
    return totalRows() == 0 ? new Envelope() : new Envelope(root[0], root[2], root[1], root[3]);
  }

  /** What the rows are like, all told. */
  public ShapeProfile profile() {
    return profile.get();
  }

  /** Unpacks a cell. */
  public MutableCell get(int cell, MutableCell out) {
    getWithoutOutline(cell, out).outline = outlines.get(cell);
    return out;
  }

  /** Unpacks a cell, but not its outline, which is costly. */
  public MutableCell getWithoutOutline(int cell, MutableCell out) {
    int block = cell / BLOCK;
    out.minX = origins[2 * block] + corners[2 * cell];
    out.minY = origins[2 * block + 1] + corners[2 * cell + 1];
    out.maxX = out.minX + widen(sides[2 * cell]);
    out.maxY = out.minY + widen(sides[2 * cell + 1]);
    out.rows = rows[cell];
    out.dimension = flags[cell] & (PILE - 1);
    out.isPile = flags[cell] >= PILE;
    out.outline = null;
    boolean hasShapes = shapes.length > 0;
    out.halfWidth = hasShapes ? widen(shapes[3 * cell]) : 0;
    out.halfHeight = hasShapes ? widen(shapes[3 * cell + 1]) : 0;
    out.fill = hasShapes ? (shapes[3 * cell + 2] >> 8) / 255.0 : 1;
    out.girth = hasShapes ? (shapes[3 * cell + 2] & 0xFF) / 128.0 : 1;
    return out;
  }

  /** A cell's outline, if it has one. */
  public @Nullable Outline outline(int cell) {
    return outlines.get(cell);
  }

  /** Calls back with each cell whose block's rows may reach a box. */
  public void forEachNear(Envelope box, IntConsumer action) {
    if (size > 0) {
      CellTree.forEachNear(this, levels.length - 1, 0, box, action);
    }
  }

  /** The cells that have rows. */
  public List<Cell> toList() {
    return IntStream.range(0, size).filter(i -> rows[i] > 0).mapToObj(this::cell).toList();
  }

  /** The same cells with x and y swapped, and without outlines. */
  public Cells transposed() {
    Builder builder = new Builder();
    MutableCell unpacked = new MutableCell();
    for (int cell = 0; cell < size; cell++) {
      builder.append(getWithoutOutline(cell, unpacked).transpose());
    }
    return builder.build();
  }

  /** Cells that each stand for a run of these, with the same mean and variance of their centres. */
  public Cells merged(int run) {
    Builder builder = new Builder();
    for (int first = 0; first < size; first += run) {
      builder.append(
          CellMerger.merge(
              IntStream.range(first, Math.min(size, first + run))
                  .mapToObj(cell -> getWithoutOutline(cell, new MutableCell()))
                  .toList()));
    }
    return builder.build();
  }

  private static double widen(char half) {
    return Float.intBitsToFloat(half << 16);
  }

  /** Keeps eight significant bits. */
  private static char narrow(double value) {
    return (char) ((Float.floatToRawIntBits((float) value) + 0x8000) >>> 16);
  }

  /** Rounds down, so that a cell never reaches past its rows. */
  private static char narrowDown(double value) {
    return (char) (Float.floatToRawIntBits((float) value) >>> 16);
  }

  /** Collects cells in order. */
  public static final class Builder {
    private final Outlines.Builder outlines = new Outlines.Builder();
    private double[] origins = new double[2];
    private float[] corners = new float[2 * BLOCK];
    private char[] sides = new char[2 * BLOCK];
    private float[] rows = new float[BLOCK];
    private byte[] flags = new byte[BLOCK];
    private char[] shapes = new char[3 * BLOCK];
    private boolean hasShapes;
    private int size;

    /**
     * Adds a cell and returns its index. Cells without rows are put in where a block must end
     * early.
     */
    public int add(MutableCell unpacked) {
      while (size % BLOCK != 0 && !fitsBlock(unpacked)) {
        size++;
      }
      return append(unpacked);
    }

    /** Adds a cell at the next index, even if that moves it a little. */
    public int append(MutableCell unpacked) {
      if (size == rows.length) {
        grow();
      }
      int block = size / BLOCK;
      if (size % BLOCK == 0) {
        origins[2 * block] = unpacked.minX;
        origins[2 * block + 1] = unpacked.minY;
      }
      corners[2 * size] = (float) (unpacked.minX - origins[2 * block]);
      corners[2 * size + 1] = (float) (unpacked.minY - origins[2 * block + 1]);
      sides[2 * size] = narrowDown(unpacked.maxX - unpacked.minX);
      sides[2 * size + 1] = narrowDown(unpacked.maxY - unpacked.minY);
      rows[size] = (float) unpacked.rows;
      flags[size] = (byte) (unpacked.dimension | (unpacked.isPile ? PILE : 0));
      shapes[3 * size] = narrow(unpacked.halfWidth);
      shapes[3 * size + 1] = narrow(unpacked.halfHeight);
      shapes[3 * size + 2] =
          (char)
              (Math.round(255 * Math.min(1, unpacked.fill)) << 8
                  | Math.min(255, Math.round(128 * unpacked.girth)));
      hasShapes |= unpacked.halfWidth > 0 || unpacked.halfHeight > 0;
      return size++;
    }

    /** Gives the cell that was added last an outline. */
    public void outlineLast(PackedOutline outline) {
      outlines.add(size - 1, outline);
    }

    private boolean fitsBlock(MutableCell unpacked) {
      int block = size / BLOCK;
      return keepsPlace(
              origins[2 * block], unpacked.minX, unpacked.maxX - unpacked.minX + unpacked.halfWidth)
          && keepsPlace(
              origins[2 * block + 1],
              unpacked.minY,
              unpacked.maxY - unpacked.minY + unpacked.halfHeight);
    }

    private static boolean keepsPlace(double origin, double corner, double side) {
      return Math.abs(origin + (float) (corner - origin) - corner) <= side / 256;
    }

    private void grow() {
      origins = Arrays.copyOf(origins, 2 * origins.length);
      corners = Arrays.copyOf(corners, 2 * corners.length);
      sides = Arrays.copyOf(sides, 2 * sides.length);
      rows = Arrays.copyOf(rows, 2 * rows.length);
      flags = Arrays.copyOf(flags, 2 * flags.length);
      shapes = Arrays.copyOf(shapes, 2 * shapes.length);
    }

    /** Returns the cells. */
    public Cells build() {
      return new Cells(this);
    }
  }
}
