package dev.rangefinder.cli.internal.file;

import dev.rangefinder.cli.internal.value.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Makes the names in a file into names that SQL can tell apart. */
final class ColumnNames {
  private ColumnNames() {}

  /** Names an unnamed column after its position, and numbers the repeats of a name. */
  static List<String> distinct(Path file, List<String> written, List<String> warnings) {
    Set<String> reserved = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    reserved.addAll(written);
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<String> names = new ArrayList<>();
    for (String text : written) {
      String base = text.isEmpty() ? "column_" + (names.size() + 1) : Texts.composed(text);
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
