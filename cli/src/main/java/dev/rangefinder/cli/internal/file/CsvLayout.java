package dev.rangefinder.cli.internal.file;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.io.CharSource;
import dev.rangefinder.cli.internal.file.CsvRecords.Dialect;
import dev.rangefinder.cli.internal.value.Notation;
import dev.rangefinder.cli.internal.value.Texts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a delimited file is laid out, judged from its first records.
 *
 * @param headerLine the line of the header
 * @param names the fields of the header, some of which may be empty
 * @param titled whether a title or notes stand above the header
 */
record CsvLayout(Dialect dialect, long headerLine, List<String> names, boolean titled) {
  /** Those that are rarer within values come first, and win a tie. */
  private static final String SEPARATORS = "\t;,|";

  private static final int SAMPLED_RECORDS = 200;

  static CsvLayout of(TextFile file) {
    String head = file.head();

    Sample best =
        SEPARATORS
            .chars()
            .mapToObj(separator -> Sample.of(file, head, (char) separator))
            .filter(sample -> sample.usualWidth() > 1)
            .max(Comparator.comparingInt(Sample::regularLines))
            .orElseGet(() -> Sample.of(file, head, ','));
    if (best.lines.isEmpty()) {
      throw best.fault != null
          ? best.fault
          : new DataFileException(file.path(), "it has no header");
    }
    Line header = best.header();
    if (header.looksLikeData()) {
      throw new DataFileException(
          file.path(),
          header.number,
          "expected a header with a name for each column, but found values such as "
              + Texts.quoted(header.filled().get(0)));
    }
    boolean titled =
        best.lines.stream().anyMatch(line -> line.number < header.number && !line.isExcelHint());
    return new CsvLayout(best.dialect, header.number, header.fields, titled);
  }

  /** Opens a file at its first row. */
  CsvRecords openAfterHeader(TextFile file) {
    CsvRecords records = new CsvRecords(file, file, dialect);
    boolean more;
    do {
      more = records.next();
    } while (more && records.line() < headerLine);
    return records;
  }

  private record Line(long number, List<String> fields) {
    List<String> filled() {
      return fields.stream().filter(field -> !field.isEmpty()).toList();
    }

    boolean isExcelHint() {
      return number == 1 && fields.get(0).startsWith("sep=");
    }

    /** Years or dates may head columns, but not all columns, and geometries never do. */
    boolean looksLikeData() {
      List<Notation> notations =
          filled().stream()
              .filter(field -> !Notation.meansMissing(field))
              .map(field -> Notation.first(Notation.fitting(field)))
              .toList();
      return notations.contains(Notation.GEOMETRY)
          || (!notations.isEmpty() && !notations.contains(Notation.TEXT));
    }
  }

  /** The first records, as one separator would divide them. */
  private static final class Sample {
    private final Dialect dialect;
    private final List<Line> lines = new ArrayList<>();
    private final Multiset<Integer> widths = HashMultiset.create();
    private @Nullable DataFileException fault;

    private Sample(Dialect dialect) {
      this.dialect = dialect;
    }

    static Sample of(TextFile file, String head, char separator) {
      String padding = "[%1$s] +\"|\" +[%1$s]|\\A[^\r\n]*[%1$s] ".formatted(separator);
      boolean padded = separator != '\t' && Pattern.compile(padding).matcher(head).find();
      Sample sample = new Sample(new Dialect(separator, padded));
      try (CsvRecords records = new CsvRecords(file, CharSource.wrap(head), sample.dialect)) {
        while (sample.lines.size() < SAMPLED_RECORDS && records.next()) {
          List<String> fields =
              IntStream.range(0, records.size())
                  .mapToObj(i -> Objects.requireNonNullElse(records.field(i), "").strip())
                  .toList();
          sample.lines.add(new Line(records.line(), fields));
          sample.widths.add(fields.size());
        }
      } catch (DataFileException e) {
        // The separator is wrong, the head ends inside a field, or the full read will report it.
        sample.fault = e;
      }
      return sample;
    }

    int usualWidth() {
      return widths.stream()
          .max(Comparator.<Integer>comparingInt(widths::count).thenComparingInt(width -> width))
          .orElse(0);
    }

    int regularLines() {
      return widths.count(usualWidth());
    }

    /** The first line that is neither a comment nor as sparse as a title. */
    Line header() {
      int width = usualWidth();
      int fullest =
          lines.stream()
              .filter(line -> line.fields.size() == width)
              .mapToInt(line -> line.filled().size())
              .max()
              .orElseThrow();
      return lines.stream()
          .filter(line -> !line.isExcelHint())
          .filter(line -> line.fields.size() == width || !line.fields.get(0).startsWith("#"))
          // Data frames leave the column of their index without a name.
          .filter(
              line ->
                  2 * line.filled().size() > fullest
                      || (width == 2 && line.fields.get(0).isEmpty()))
          .findFirst()
          .orElse(lines.get(0));
    }
  }
}
