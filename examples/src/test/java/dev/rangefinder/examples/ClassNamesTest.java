package dev.rangefinder.examples;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A search for a name finds one top-level class in the main source of all modules. */
class ClassNamesTest {
  @Test
  void noTwoClassesShareASimpleName() throws IOException {
    Map<String, List<Path>> filesByName;
    try (Stream<Path> files = Files.walk(Path.of(".."))) {
      filesByName =
          files
              .filter(ClassNamesTest::isMainClass)
              .collect(groupingBy(file -> file.getFileName().toString()));
    }
    assertThat(filesByName).containsKeys("Analyzer.java", "Rangefinder.java");
    assertThat(filesByName.values()).filteredOn(files -> files.size() > 1).isEmpty();
  }

  private static boolean isMainClass(Path file) {
    String path = file.toString().replace('\\', '/');
    return path.contains("/src/main/java/")
        && path.endsWith(".java")
        && !path.endsWith("-info.java");
  }
}
