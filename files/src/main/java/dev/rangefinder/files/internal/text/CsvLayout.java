package dev.rangefinder.files.internal.text;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.io.CharSource;
import dev.rangefinder.files.internal.column.ColumnProfile;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.text.CsvRecords.Dialect;
import dev.rangefinder.files.internal.value.Notation;
import dev.rangefinder.files.internal.value.UserText;
import dev.rangefinder.files.table.DataFileException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a delimited file is laid out, judged from its first records.
 *
 * @param headerLine the line of the header
 * @param names the fields of the header, some of which may be empty
 * @param warnings what was skipped or assumed
 */
record CsvLayout(Dialect dialect, long headerLine, List<String> names, List<String> warnings)
    implements Serializable {
  /** Those that are rarer within values come first, and win a tie. */
  private static final String SEPARATORS = "\t;,|";

  /** ASCII's unit separator, which leaves the lines of a text whole. */
  private static final char NO_SEPARATOR = 0x1f;

  private static final int SAMPLED_RECORDS = 200;
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");
  private static final Pattern PROSE = Pattern.compile("[\\s:]");

  static CsvLayout of(TextFile file) {
    String head = file.head();
    SplitHead best =
        SEPARATORS
            .chars()
            .mapToObj(separator -> SplitHead.of(file, head, (char) separator))
            .filter(sample -> sample.usualWidth() > 1)
            .max(Comparator.comparingInt(SplitHead::regularLines))
            .orElseGet(() -> SplitHead.of(file, head, ','));
    if (best.lines.isEmpty()) {
      throw best.fault != null ? best.fault : FileErrors.of(file.path(), "it has no header");
    }
    HeadRecord header = best.firstFullLine();
    HeadRecord top = best.lines.get(0);
    if (!top.equals(header) && !best.isTitle(top, header)) {
      if (top.fields.size() == best.usualWidth()) {
        header = top;
      } else if (top.fields.size() == 1) {
        Optional<CsvLayout> single = ofOneColumn(file, head, best);
        if (single.isPresent()) {
          return single.get();
        }
      }
    }
    if (header.looksLikeData()) {
      throw FileErrors.of(
          file.path(),
          header.number,
          "expected a header with a name for each column, but found values such as "
              + UserText.quoted(header.filled().get(0)));
    }
    long headerLine = header.number;
    boolean titled =
        best.lines.stream().anyMatch(line -> line.number < headerLine && !line.isExcelHint());
    String skipped =
        "%s: line %d is the header; the text above it is skipped"
            .formatted(file.path(), headerLine);
    return new CsvLayout(
        best.dialect, headerLine, header.fields, titled ? List.of(skipped) : List.of());
  }

  /** The layout of a lone name above values that hold what seemed to be a separator. */
  private static Optional<CsvLayout> ofOneColumn(TextFile file, String head, SplitHead split) {
    SplitHead whole = SplitHead.of(file, head, NO_SEPARATOR);
    if (whole.lines.size() < split.lines.size()) {
      return Optional.empty();
    }
    HeadRecord top = whole.lines.get(0);
    char mark = split.dialect.separator();
    if (whole.profileBelow(top, 0).holdsGeometries()) {
      return Optional.of(new CsvLayout(whole.dialect, top.number, top.fields, List.of()));
    } else if (mark == ',' || mark == '\t') {
      // A writer would have put quotes round values that hold these.
      return Optional.empty();
    }
    String doubt =
        "%s: it is read as one column, whose values hold '%s'. If line %d is a title, put a blank line below it"
            .formatted(file.path(), mark, top.number);
    boolean mayBeTitle = split.regularLines() == split.lines.size() - 1;
    return Optional.of(
        new CsvLayout(
            whole.dialect, top.number, top.fields, mayBeTitle ? List.of(doubt) : List.of()));
  }

  /** Opens a file, or a piece of it, at its first row. */
  CsvRecords openAfterHeader(TextFile file) {
    CsvRecords records = new CsvRecords(file, file, dialect);
    try {
      boolean more = file.isFirstPiece();
      while (more) {
        more = records.next() && records.line() < headerLine;
      }
      return records;
    } catch (DataFileException e) {
      records.close();
      throw e;
    }
  }

  private record HeadRecord(long number, List<String> fields) {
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
  private static final class SplitHead {
    private final Dialect dialect;
    private final List<HeadRecord> lines = new ArrayList<>();
    private final Multiset<Integer> widths = HashMultiset.create();
    private @Nullable DataFileException fault;

    private SplitHead(Dialect dialect) {
      this.dialect = dialect;
    }

    static SplitHead of(TextFile file, String head, char separator) {
      String padding = "[%1$s] +\"|\" +[%1$s]|\\A[^\r\n]*[%1$s] ".formatted(separator);
      boolean padded = separator != '\t' && Pattern.compile(padding).matcher(head).find();
      SplitHead sample = new SplitHead(new Dialect(separator, padded));
      try (CsvRecords records = new CsvRecords(file, CharSource.wrap(head), sample.dialect)) {
        while (sample.lines.size() < SAMPLED_RECORDS && records.next()) {
          List<String> fields =
              IntStream.range(0, records.size())
                  .mapToObj(i -> Objects.requireNonNullElse(records.field(i), "").strip())
                  .toList();
          sample.lines.add(new HeadRecord(records.line(), fields));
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

    /**
     * Whether a sparse first line is a title above the header, and not itself the header above a
     * row. The types of the full line's values tell best, and failing them the look of the first.
     */
    boolean isTitle(HeadRecord top, HeadRecord full) {
      if (full.number > top.number + 1 || top.isExcelHint() || top.fields.get(0).startsWith("#")) {
        return true;
      }
      boolean namesTypedColumn = false;
      for (int i = 0; i < full.fields.size(); i++) {
        String cell = full.fields.get(i);
        Notation below = profileBelow(full, i).usualNotation().orElse(Notation.TEXT);
        if (below != Notation.TEXT
            && !Notation.meansMissing(cell)
            && !YEAR.matcher(cell).matches()) {
          if ((Notation.fitting(cell) & below.bit()) != 0) {
            return false;
          }
          namesTypedColumn = true;
        }
      }
      return namesTypedColumn
          || full.fields.stream().filter(YEAR.asMatchPredicate()).count() > 1
          || (!full.looksLikeData() && PROSE.matcher(String.join(" ", top.filled())).find());
    }

    ColumnProfile profileBelow(HeadRecord header, int column) {
      ColumnProfile profile = new ColumnProfile();
      lines.stream()
          .filter(line -> line.number > header.number && column < line.fields.size())
          .forEach(line -> profile.add(line.fields.get(column), line.number));
      return profile;
    }

    /** The first line that is neither a comment nor as sparse as a title. */
    HeadRecord firstFullLine() {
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
