package dev.rangefinder.cli.internal.schema;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.files.DataFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileContentsTest {
  @ParameterizedTest
  @CsvSource({"1000000, old", "100, new"})
  void rowsAreKeptOnlyIfTheyFit(long freeHeap, String seenLater, @TempDir Path folder)
      throws IOException {
    Path path = Files.writeString(folder.resolve("t.csv"), "name\n" + "old\n".repeat(3));
    FileContents contents =
        new FileContents(DataFiles.open(path), ImmutableBitSet.of(0), () -> freeHeap);
    List<Object> first = new ArrayList<>();
    contents.scan(row -> first.add(row[0]));
    Files.writeString(path, "name\n" + "new\n".repeat(3));

    assertThat(first).containsExactly("old", "old", "old");
    assertThat(contents.rows().select(row -> row[0]).toList()).hasSize(3).containsOnly(seenLater);
  }
}
