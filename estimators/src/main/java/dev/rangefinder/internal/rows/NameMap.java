package dev.rangefinder.internal.rows;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.CharMatcher;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.io.Coder;
import dev.rangefinder.internal.toolkit.io.Decoder;
import dev.rangefinder.internal.toolkit.io.Encoder;
import dev.rangefinder.table.Place;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For a column that nearly identifies a row, the cells in which the rows of each value lie. A value
 * is known by a short key, so one in about 64 is taken for another.
 *
 * @param column the column
 * @param place the place whose cells are meant
 * @param cellsHash a hash of those cells, which a synopsis that learns may change
 * @param shift a stored number stands for 2^shift neighbouring cells
 * @param keyRange hashes are below this; 0 if the values are numbers and their own keys
 */
public record NameMap(
    int column, Place place, int cellsHash, int shift, long keyRange, byte[] coded) {
  private static final int KEYS_PER_VALUE = 64;
  private static final int MAX_ENTRIES = 1 << 19;
  private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');
  private static final int MAX_DIGITS = 17;

  /** Maps values to cells; the two lists have an element for each row. */
  public static NameMap of(
      int column, Place place, int cellsHash, int shift, List<Object> values, int[] cells) {
    // Codes that follow each other tend to lie near each other, which saves bits on both sides.
    long keyRange =
        values.stream().allMatch(value -> ownKey(value) != null)
            ? 0
            : KEYS_PER_VALUE * values.stream().distinct().count();
    long[][] entries =
        IntStream.range(0, cells.length)
            .mapToObj(i -> new long[] {keyOf(values.get(i), keyRange), cells[i] >> shift})
            .sorted(Arrays::compare)
            .toArray(long[][]::new);
    Encoder out = new Encoder();
    code(
        out,
        new Entries(
            Arrays.stream(entries).mapToLong(entry -> entry[0]).toArray(),
            Arrays.stream(entries).mapToInt(entry -> (int) entry[1]).toArray()));
    return new NameMap(column, place, cellsHash, shift, keyRange, out.finish());
  }

  private static @Nullable Long ownKey(Object value) {
    if (value instanceof String text) {
      return text.length() <= MAX_DIGITS && DIGITS.matchesAllOf(text)
          ? Long.valueOf("1" + text)
          : null;
    }
    return ((Number) value).longValue();
  }

  private static long keyOf(Object value, long keyRange) {
    return keyRange == 0
        ? requireNonNullElse(ownKey(value), -1L)
        : Math.floorMod(KeyHashes.of(value), keyRange);
  }

  /** Returns, for each row that has a value, the first of the cells in which it may lie. */
  public int[] firstCellsOf(Object value, RowSample cache) {
    Entries entries =
        cache.cached(
            this,
            () -> code(new Decoder(new ByteReader(coded)), new Entries(new long[0], new int[0])));
    long key = keyOf(value, keyRange);
    int from = Arrays.binarySearch(entries.keys, key);
    while (from > 0 && entries.keys[from - 1] == key) {
      from--;
    }
    return from < 0
        ? new int[0]
        : IntStream.range(from, entries.keys.length)
            .takeWhile(i -> entries.keys[i] == key)
            .map(i -> entries.cells[i] << shift)
            .toArray();
  }

  private static Entries code(Coder coder, Entries given) {
    int size = new WholeNumbers(coder).codeAtMost(given.keys.length, MAX_ENTRIES);
    Entries entries = coder.isReading() ? new Entries(new long[size], new int[size]) : given;
    WholeNumbers keySteps = new WholeNumbers(coder);
    WholeNumbers stepsToNewKey = new WholeNumbers(coder);
    WholeNumbers stepsWithinKey = new WholeNumbers(coder);
    long key = 0;
    int cell = 0;
    for (int i = 0; i < size; i++) {
      long step = keySteps.code(entries.keys[i] - key);
      key += step;
      cell +=
          (int)
              (step == 0 ? stepsWithinKey : stepsToNewKey)
                  .codeSigned(entries.cells[i] - (long) cell);
      entries.keys[i] = key;
      entries.cells[i] = cell;
    }
    return entries;
  }

  /** Appends all of the stored form but the column and the place. */
  public void write(ByteWriter out) {
    out.writeInt(cellsHash).writeUnsigned(shift).writeUnsigned(keyRange).writeBytes(coded);
  }

  /** Reads what {@link #write} wrote. */
  public static NameMap read(int column, Place place, ByteReader in) {
    return new NameMap(
        column,
        place,
        in.readInt(),
        in.readIndex(Short.SIZE),
        in.readAtMost(Long.MAX_VALUE),
        in.readBytes());
  }

  private record Entries(long[] keys, int[] cells) {}
}
