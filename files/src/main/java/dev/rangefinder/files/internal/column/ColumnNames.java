package dev.rangefinder.files.internal.column;

import dev.rangefinder.files.internal.value.UserText;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Makes the names in a file into names that SQL can tell apart. */
public final class ColumnNames {
  private ColumnNames() {}

  /** Names an unnamed column after its position, and numbers the repeats of a name. */
  public static List<String> distinct(Object file, List<String> written, List<String> warnings) {
    Set<String> reserved = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    reserved.addAll(written);
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<String> names = new ArrayList<>();
    for (String text : written) {
      String base = text.isEmpty() ? "column_" + (names.size() + 1) : UserText.composed(text);
      String name = base;
      int repeat = 1;
      while (taken.contains(name) || (repeat > 1 && reserved.contains(name))) {
        name = base + "_" + ++repeat;
      }
      if (repeat > 1) {
        warnings.add(file + ": the name " + base + " is used again, so that column is " + name);
      }
      taken.add(name);
      names.add(name);
    }
    return names;
  }
}
