package dev.rangefinder.catalog;

import static dev.rangefinder.catalog.Entries.TABLE;
import static dev.rangefinder.catalog.Entries.tagIn;
import static dev.rangefinder.catalog.Entries.tagged;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.common.primitives.Bytes;
import dev.rangefinder.testing.Warnings;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FolderCatalogTest {
  private static final byte[] WHOLE = StatisticsFile.write(tagged("whole"));

  @TempDir Path root;
  private Path folder;
  private Path file;
  private StatisticsCatalog catalog;

  @BeforeEach
  void open() throws IOException {
    folder = Files.createDirectory(root.resolve("stats"));
    file = folder.resolve(FileNames.of(TABLE));
    catalog = StatisticsCatalog.inFolder(folder);
  }

  private StatisticsCatalog another() {
    return StatisticsCatalog.inFolder(folder);
  }

  @Test
  void anotherCatalogReadsAllThatWasWrittenFromAFileWithinTheBudget() throws IOException {
    CatalogEntry written = tagged("1234567 bytes, größe");
    catalog.put(written);
    CatalogEntry read = another().get(TABLE).orElseThrow();
    assertThat(read.table()).isEqualTo(TABLE);
    assertThat(read.analyzedAt()).isEqualTo(written.analyzedAt());
    assertThat(read.sourceTag()).isEqualTo(written.sourceTag());
    assertThat(read.statistics().toBytes()).isEqualTo(written.statistics().toBytes());
    assertThat(Files.size(file)).isLessThanOrEqualTo(Entries.BUDGET);
  }

  @Test
  void anUnchangedFileGivesTheSameObjects() {
    another().put(tagged("first"));
    CatalogEntry first = catalog.get(TABLE).orElseThrow();
    another().put(Entries.of(List.of("other"), ""));
    assertThat(catalog.get(TABLE)).containsSame(first);
    assertThat(catalog.entries()).contains(first);
  }

  @Test
  void aChangeIsSeenEvenIfTheFileKeepsItsSizeAndTime() throws IOException {
    catalog.put(tagged("one"));
    FileTime time = Files.getLastModifiedTime(file);
    another().put(tagged("two"));
    Files.setLastModifiedTime(file, time);
    assertThat(tagIn(catalog)).isEqualTo("two");
    another().remove(TABLE);
    assertThat(catalog.get(TABLE)).isEmpty();
  }

  @Test
  void replacesAnEntryThatAnotherCatalogRead() {
    catalog.put(tagged("first"));
    assertThat(catalog.replace(another().get(TABLE).orElseThrow(), tagged("second"))).isTrue();
    assertThat(tagIn(another())).isEqualTo("second");
  }

  @Test
  void everyNameGetsItsOwnPlainFileInTheFolder() throws IOException {
    List<List<String>> names =
        List.of(
            List.of("t"),
            List.of("T"),
            List.of("a", "b"),
            List.of("a.b"),
            List.of("a_b"),
            List.of("ab", ""),
            List.of("..", "..", "up"),
            List.of("../up"),
            List.of(root.resolve("absolute").toString()),
            List.of("C:\\up\\x:stream"),
            List.of("CON"),
            List.of(".lock"),
            List.of("-rf"),
            List.of("nul\0\n*?"),
            List.of("caf\u00e9"),
            List.of("cafe\u0301"),
            List.of("\ud800"),
            List.of("\ud801"),
            List.of(""),
            List.of(),
            List.of("long".repeat(400) + 1),
            List.of("long".repeat(400) + 2));
    names.forEach(name -> catalog.put(Entries.of(name, "")));

    assertThat(another().entries())
        .extracting(CatalogEntry::table)
        .containsExactlyInAnyOrderElementsOf(names);
    assertThat(root.toFile().list()).containsExactly("stats");
    assertThat(folder.toFile().list((in, name) -> !name.equals(".lock")))
        .hasSize(names.size())
        .allMatch(name -> name.matches("[a-z0-9][a-z0-9_]{0,59}-[0-9a-f]{20}\\.stats"));
  }

  @Test
  void aNamePastTheLimitIsRefusedAndHasNoStatistics() {
    List<String> name = List.of("x".repeat(2001));
    assertThatThrownBy(() -> catalog.put(Entries.of(name, "")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("at most 2000 characters");
    assertThat(catalog.get(name)).isEmpty();
  }

  static Stream<Arguments> unusableFiles() {
    byte[] body = Arrays.copyOfRange(WHOLE, StatisticsFile.HEADER_BYTES, WHOLE.length);
    byte[] ofUnknownKind = body.clone();
    ofUnknownKind[Bytes.indexOf(body, "euler".getBytes(UTF_8))] = 'r';
    return Stream.of(
        arguments("cut off after 0 bytes", new byte[0]),
        arguments("cut off after 9 bytes", Arrays.copyOf(WHOLE, 9)),
        arguments("cut off after 100 of", Arrays.copyOf(WHOLE, 100)),
        arguments("bytes, not " + WHOLE.length, Arrays.copyOf(WHOLE, WHOLE.length + 1)),
        arguments("not a statistics file", "name,geom\n".repeat(9).getBytes(UTF_8)),
        arguments("a newer release", copy().putShort(4, (short) 999).array()),
        arguments("header is damaged", copy().putInt(6, Integer.MAX_VALUE).array()),
        arguments("checksum is wrong", copy().putLong(200, -1).array()),
        arguments("damaged", StatisticsFile.withHeader(Arrays.copyOf(body, 15))),
        arguments("no synopsis named 'ruler++'", StatisticsFile.withHeader(ofUnknownKind)),
        arguments("another table", StatisticsFile.write(Entries.of(List.of("other"), ""))));
  }

  private static ByteBuffer copy() {
    return ByteBuffer.wrap(WHOLE.clone());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("unusableFiles")
  void anUnusableFileGivesOneWarningAndCanBeWrittenOver(String cause, byte[] bytes)
      throws IOException {
    Files.write(file, bytes);
    assertIgnored(cause);
    assertThat(file).hasBinaryContent(bytes);
    catalog.put(tagged("mended"));
    assertThat(tagIn(catalog)).isEqualTo("mended");
  }

  @Test
  void everyChangedBitIsNoticed() {
    for (int bit = 0; bit < WHOLE.length * 8; bit += bit < 800 ? 1 : 37) {
      byte[] bytes = WHOLE.clone();
      bytes[bit / 8] ^= (byte) (1 << bit % 8);
      assertThatThrownBy(() -> StatisticsFile.read(bytes))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void aFileLargerThanTheHeapIsNotRead() throws IOException {
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.write(WHOLE);
      sparse.setLength(3L << 30);
    }
    assertIgnored("damaged");
  }

  @Test
  void aFolderInAFilesPlaceGivesOneWarning() throws IOException {
    Files.createDirectory(file);
    assertIgnored("not a plain file");
  }

  private void assertIgnored(String cause) {
    List<String> warnings =
        Warnings.during(
            () -> {
              assertThat(catalog.get(TABLE)).isEmpty();
              assertThat(catalog.get(TABLE)).isEmpty();
              assertThat(catalog.entries()).isEmpty();
            });
    assertThat(warnings).singleElement().asString().contains(file.toString(), cause);
  }

  @Test
  void anInterruptedThreadReadsButDoesNotWrite() {
    another().put(tagged("old"));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> catalog.put(tagged("new"))).isInstanceOf(UncheckedIOException.class);
      assertThat(tagIn(catalog)).isEqualTo("old");
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void aPlainFileIsRefusedAsTheFolder() throws IOException {
    Files.write(file, WHOLE);
    assertThatThrownBy(() -> StatisticsCatalog.inFolder(file))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(file + ", which is not a folder");
  }
}
