package dev.rangefinder.internal.column;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The sorted texts that bound a column's bins, which give all its values their positions: entry
 * {@code i} stands at {@code 2i + 1}, and what sorts between two entries stands between them.
 */
final class Dictionary implements Serializable {
  /** Longer texts are known by their start. */
  static final int MAX_LENGTH = 64;

  static final Dictionary EMPTY = new Dictionary(List.of());

  private static final long serialVersionUID = 1;

  // One string, since an object for each entry would take many times its stored size.
  private final String joined;
  private final int[] starts;

  Dictionary(List<String> entries) {
    joined = String.join("", entries);
    starts = new int[entries.size() + 1];
    for (int i = 0; i < entries.size(); i++) {
      starts[i + 1] = starts[i] + entries.get(i).length();
    }
  }

  static String key(String text) {
    return text.length() <= MAX_LENGTH ? text : text.substring(0, MAX_LENGTH);
  }

  int size() {
    return starts.length - 1;
  }

  long heapSize() {
    int bytesPerCharacter = joined.chars().allMatch(c -> c < 256) ? 1 : 2;
    return size() == 0 ? 0 : 80 + 4L * size() + (long) bytesPerCharacter * joined.length();
  }

  String entry(int index) {
    return joined.substring(starts[index], starts[index + 1]);
  }

  /** A whole position: odd for an entry, even between two. */
  int position(String text) {
    String key = key(text);
    int low = 0;
    int high = size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      int order = compare(middle, key);
      if (order == 0) {
        return 2 * middle + 1;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return 2 * low;
  }

  private int compare(int index, String key) {
    int length = starts[index + 1] - starts[index];
    for (int i = 0; i < Math.min(length, key.length()); i++) {
      int order = joined.charAt(starts[index] + i) - key.charAt(i);
      if (order != 0) {
        return order;
      }
    }
    return length - key.length();
  }

  /** A position that also says how far a text is from one entry to the next, read as a number. */
  double finePosition(String text) {
    int position = position(text);
    if (position % 2 == 1 || position == 0 || position == 2 * size()) {
      return position;
    }
    String below = entry(position / 2 - 1);
    String above = entry(position / 2);
    int shared = sharedLength(below, above);
    double low = asNumber(below, shared);
    double share = (asNumber(text, shared) - low) / (asNumber(above, shared) - low);
    return position - 1 + 2 * (Double.isNaN(share) ? 0.5 : Math.max(0.001, Math.min(0.999, share)));
  }

  private static double asNumber(String text, int from) {
    double number = 0;
    for (int i = from + 3; i >= from; i--) {
      char c = i < text.length() ? text.charAt(i) : 0;
      // Digits and each case of letters are taken to fill their place, as they mostly do.
      double digit =
          i == from
              ? c
              : c >= 'a' ? (c - 'a') / 26.0 : c >= 'A' ? (c - 'A') / 26.0 : (c - '0') / 10.0;
      number = i == from ? digit + number : Math.max(0, Math.min(0.96, digit)) + number / 26;
    }
    return number;
  }

  static int sharedLength(String a, String b) {
    int length = 0;
    while (length < Math.min(a.length(), b.length()) && a.charAt(length) == b.charAt(length)) {
      length++;
    }
    return length;
  }

  /**
   * Writes each entry as the length that it shares with the last, and the rest of its characters.
   */
  void write(ByteWriter out) {
    out.writeUnsigned(size());
    String previous = "";
    for (int i = 0; i < size(); i++) {
      String entry = entry(i);
      // Sharing is limited so that the loaded entries stay a small multiple of their bytes.
      int shared = Math.min(sharedLength(previous, entry), 12);
      out.writeUnsigned(shared).writeUnsigned(entry.length() - shared);
      entry.chars().skip(shared).forEach(out::writeUnsigned);
      previous = entry;
    }
  }

  static Dictionary read(ByteReader in) {
    List<String> entries = new ArrayList<>();
    String previous = "";
    for (int count = in.readLength(); count > 0; count--) {
      StringBuilder entry = new StringBuilder(previous);
      entry.setLength((int) in.readAtMost(previous.length()));
      for (long rest = in.readAtMost(MAX_LENGTH - entry.length()); rest > 0; rest--) {
        entry.append((char) in.readAtMost(Character.MAX_VALUE));
      }
      checkArgument(
          entries.isEmpty() || previous.compareTo(entry.toString()) < 0, "texts are out of order");
      previous = entry.toString();
      entries.add(previous);
    }
    return entries.isEmpty() ? EMPTY : new Dictionary(entries);
  }
}
