package dev.rangefinder.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.table.ColumnType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;

/** Writes files and reads them back as text that is easy to compare. */
abstract class FileFixture {
  @TempDir Path folder;

  Path write(String name, byte[] bytes) {
    try {
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  DataFile open(String text) {
    return open(text, ReadOptions.NONE);
  }

  DataFile open(String text, ReadOptions options) {
    return DataFiles.open(write("t.txt", text.getBytes(UTF_8)), options);
  }

  static ReadOptions declaring(String column, ColumnType type) {
    return new ReadOptions(null, null, null, Set.of(), Map.of(column, type), false);
  }

  /** The columns with their types, then each row. */
  static List<String> linesOf(DataFile file) {
    List<String> lines = new ArrayList<>();
    lines.add(file.columns().stream().map(c -> c.name() + " " + c.type()).toList().toString());
    for (int part = 0; part < file.parts(); part++) {
      file.scan(part, row -> lines.add(Arrays.toString(row)));
    }
    return lines;
  }
}
