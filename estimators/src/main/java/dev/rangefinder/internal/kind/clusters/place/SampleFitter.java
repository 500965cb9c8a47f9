package dev.rangefinder.internal.kind.clusters.place;

import com.google.common.primitives.Booleans;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.RateSmoother;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.io.DecodeLimit;
import dev.rangefinder.internal.toolkit.io.Encoder;
import dev.rangefinder.synopsis.BuildContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds the largest sample of each place's cells that fits its room. */
final class SampleFitter {
  private final BuildContext context;
  private final List<FittedTree> trees;
  private final List<ColumnCodes> finest;

  /** For each place and each of its cells, the rows of the table's sample that are there. */
  private final List<int[][]> rowsOfCell;

  /**
   * For each place and each row of the table's sample, its cell or -1; needed only with several
   * places.
   */
  private final List<int[]> cellOfRow;

  /** The finest codes of the rows that have been looked at. */
  private final byte[] @Nullable [] fineCodes;

  SampleFitter(BuildContext context, List<FittedTree> trees, List<ColumnCodes> finest) {
    this.context = context;
    this.trees = trees;
    this.finest = finest;
    rowsOfCell =
        trees.stream()
            .map(
                tree ->
                    Arrays.stream(tree.clusters)
                        .map(cluster -> cluster == null ? new int[0] : tree.tree.rowsOf(cluster))
                        .toArray(int[][]::new))
            .toList();
    cellOfRow = trees.size() == 1 ? List.of() : rowsOfCell.stream().map(this::invert).toList();
    fineCodes = new byte[context.sample().size()][];
  }

  private int[] invert(int[][] rows) {
    int[] cells = new int[context.sample().size()];
    Arrays.fill(cells, -1);
    for (int cell = 0; cell < rows.length; cell++) {
      for (int row : rows[cell]) {
        cells[row] = cell;
      }
    }
    return cells;
  }

  /** Samples every place, with the group's columns at these resolutions. */
  EncodedSamples fit(int[] resolutions, StorageSize room) {
    List<ColumnCodes> columns = Attributes.columns(context, resolutions);
    List<Cells> cells = trees.stream().map(tree -> tree.cells).toList();
    List<EncodedSample> samples = new ArrayList<>();
    StorageSize spare = room;
    for (int place = 0; place < trees.size(); place++) {
      double share = 1.0 / (trees.size() - place);
      samples.add(
          largest(
              place, Attributes.beside(place, context, cells, columns), spare.times(share, share)));
      spare = spare.less(samples.get(place).need);
    }
    return new EncodedSamples(resolutions, samples, room.less(spare));
  }

  private EncodedSample largest(int place, List<Attribute> attributes, StorageSize room) {
    long width = Booleans.countTrue(Attributes.sampled(attributes));
    // Heap alone rules out the larger rates, whose rows then need not be read.
    int most =
        width == 0
            ? 0
            : room.greatestFitting(
                0,
                CellSample.MAX_RATE,
                rate ->
                    new StorageSize(
                        0,
                        width
                            * CellSample.blank(
                                    taken(place, rate), new boolean[0], DecodeLimit.unlimited())
                                .size()));
    Map<Integer, EncodedSample> tried = new HashMap<>();
    IntFunction<EncodedSample> encoded =
        rate -> tried.computeIfAbsent(rate, key -> encode(place, attributes, rate));
    return encoded.apply(room.greatestFitting(0, most, rate -> encoded.apply(rate).need));
  }

  private byte[] taken(int place, int rate) {
    int[] quotas = CellSample.quotas(trees.get(place).cells, rate);
    byte[] taken = new byte[rate == 0 ? 0 : quotas.length];
    for (int cell = 0; cell < taken.length; cell++) {
      taken[cell] = (byte) Math.min(quotas[cell], rowsOfCell.get(place)[cell].length);
    }
    return taken;
  }

  private EncodedSample encode(int place, List<Attribute> attributes, int rate) {
    boolean[] isSampled = Attributes.sampled(attributes);
    CellSample sample = CellSample.blank(taken(place, rate), isSampled, DecodeLimit.unlimited());
    for (int cell = 0, at = 0; cell < sample.taken().length; cell++) {
      for (int k = 0; k < (sample.taken()[cell] & 0xFF); k++, at++) {
        for (int i = 0; i < isSampled.length; i++) {
          if (isSampled[i]) {
            sample.codes()[i][at] = (byte) code(attributes, i, rowsOfCell.get(place)[cell][k]);
          }
        }
      }
    }
    Encoder encoder = new Encoder();
    DecodeLimit limit = DecodeLimit.unlimited();
    CellSample.code(encoder, limit, trees.get(place).cells, attributes, isSampled, rate, sample);
    StorageSize need =
        new StorageSize(
            Math.max(encoder.size(), limit.spent().leastBytes()) + attributes.size(),
            (long) sample.size() * Booleans.countTrue(isSampled));
    return new EncodedSample(attributes, sample, encoder.finish(), need);
  }

  private int code(List<Attribute> attributes, int index, int row) {
    if (attributes.get(index) instanceof PlaceCodes other) {
      return other.codeOf(cellOfRow.get(context.group().places().indexOf(other.place()))[row]);
    }
    byte[] codes = fineCodes[row];
    if (codes == null) {
      @Nullable Object[] values = context.sample().get(row);
      codes = new byte[finest.size()];
      for (int i = 0; i < codes.length; i++) {
        codes[i] = (byte) finest.get(i).codeOf(values);
      }
      fineCodes[row] = codes;
    }
    return ((ColumnCodes) attributes.get(index)).coarsen(codes[index - (trees.size() - 1)] & 0xFF);
  }

  /** One place's sample, and its code. */
  record EncodedSample(
      List<Attribute> attributes, CellSample sample, byte[] code, StorageSize need) {}

  /** Every place's sample at one choice of resolutions. */
  record EncodedSamples(int[] resolutions, List<EncodedSample> samples, StorageSize used) {
    long rows() {
      return samples.stream().mapToLong(encoded -> encoded.sample.size()).sum();
    }

    byte[] toBytes() {
      ByteWriter out = new ByteWriter();
      Arrays.stream(resolutions).forEach(resolution -> out.writeByte(resolution - 1));
      for (EncodedSample encoded : samples) {
        out.writeRaw(encoded.code);
        for (int i = 0; i < encoded.attributes.size(); i++) {
          out.writeByte(
              RateSmoother.bestStrength(
                  encoded.sample.starts(),
                  encoded.sample.codes()[i],
                  encoded.attributes.get(i).shares()));
        }
      }
      return out.toBytes();
    }
  }
}
