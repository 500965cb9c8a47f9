package dev.rangefinder.cli.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
    return DataFile.open(write("t.txt", text.getBytes(UTF_8)), options);
  }

  /** The columns with their types, then each row. */
  static List<String> linesOf(DataFile file) {
    List<String> lines = new ArrayList<>();
    lines.add(file.columns().stream().map(c -> c.name() + " " + c.type()).toList().toString());
    file.scan(0, row -> lines.add(Arrays.toString(row)));
    return lines;
  }
}
