package dev.rangefinder.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every Java snippet in the manual is part of a compiled source file. */
class DocumentedCodeTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern SNIPPET = Pattern.compile("(?ms)^```java\\n(.*?)^```");
  private static final Pattern GAP = Pattern.compile("(?m)^\\s*// \\.\\.\\.$");

  @Test
  void everySnippetComesFromASourceFile() throws IOException {
    List<String> sources = read(ROOT, ".java").stream().map(DocumentedCodeTest::squeeze).toList();
    List<String> pages = new ArrayList<>(read(ROOT.resolve("docs"), ".md"));
    if (Files.exists(ROOT.resolve("README.md"))) {
      pages.add(Files.readString(ROOT.resolve("README.md")));
    }
    List<String> snippets =
        pages.stream()
            .flatMap(page -> SNIPPET.matcher(page).results())
            .map(m -> m.group(1))
            .toList();
    assertThat(snippets).isNotEmpty();
    assertThat(snippets)
        .filteredOn(snippet -> sources.stream().noneMatch(source -> contains(source, snippet)))
        .as("snippets that are in no source file")
        .isEmpty();
  }

  /** A line of {@code // ...} in a snippet stands for any code. */
  private static boolean contains(String source, String snippet) {
    int position = 0;
    for (String part : GAP.split(snippet)) {
      position = source.indexOf(squeeze(part), position);
      if (position < 0) {
        return false;
      }
    }
    return true;
  }

  private static String squeeze(String code) {
    return code.replaceAll("\\s+", "");
  }

  private static List<String> read(Path folder, String extension) throws IOException {
    List<String> texts = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(extension)).toList()) {
        texts.add(Files.readString(file));
      }
    }
    return texts;
  }
}
