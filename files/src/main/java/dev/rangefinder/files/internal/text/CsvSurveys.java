package dev.rangefinder.files.internal.text;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.files.internal.io.Attempt;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Has workers survey delimited files, in pieces where that is safe.
 *
 * <p>A file is cut at line ends, one of which may lie within quotes. The piece before such a cut
 * ends in an open quote and fails. So if every piece can be read, every cut lies between records;
 * otherwise the file is read whole, which also reports a real fault with its right line.
 */
final class CsvSurveys {
  private CsvSurveys() {}

  /** Returns the surveys in the order of the files and of their lines. */
  static List<CsvSurvey> of(List<TextFile> files, ReadOptions options, Workers workers) {
    Set<String> nulls = options.nulls();
    String encoding = options.encoding() == null ? null : options.encoding().name();
    List<CsvPiece> pieces =
        files.stream().flatMap(file -> cut(file, nulls, workers).stream()).toList();
    Map<String, List<Attempt<CsvSurvey>>> byFile = new HashMap<>();
    List<Attempt<CsvSurvey>> attempts = Attempt.each(workers, pieces, CsvSurvey::new);
    for (int i = 0; i < pieces.size(); i++) {
      byFile
          .computeIfAbsent(pieces.get(i).text().path(), path -> new ArrayList<>())
          .add(attempts.get(i));
    }
    byFile.values().removeIf(all -> all.stream().anyMatch(attempt -> attempt.fault() != null));

    List<TextFile> rest = files.stream().filter(file -> !byFile.containsKey(file.path())).toList();
    List<Attempt<CsvSurvey>> whole =
        Attempt.each(workers, rest, file -> whole(file, encoding, nulls));
    for (int i = 0; i < rest.size(); i++) {
      byFile.put(rest.get(i).path(), List.of(whole.get(i)));
    }
    return files.stream()
        .flatMap(file -> requireNonNull(byFile.get(file.path())).stream())
        .map(Attempt::orThrow)
        .toList();
  }

  /** Returns the pieces of a file, or none if it is to be read whole. */
  private static List<CsvPiece> cut(TextFile file, Set<String> nulls, Workers workers) {
    List<TextFile> pieces = file.pieces(workers.bytesInPiece());
    if (pieces.size() == 1) {
      return List.of();
    }
    try {
      CsvLayout layout = CsvLayout.of(file);
      return pieces.stream().map(piece -> new CsvPiece(piece, layout, 0, nulls)).toList();
    } catch (DataFileException e) {
      // It may be in another encoding, which reading it whole will try.
      return List.of();
    }
  }

  private static CsvSurvey whole(TextFile file, @Nullable String encoding, Set<String> nulls) {
    return file.decoded(
        encoding,
        (text, warnings) -> {
          CsvSurvey survey = new CsvSurvey(new CsvPiece(text, CsvLayout.of(text), 0, nulls));
          survey.warnings.addAll(0, warnings);
          return survey;
        });
  }
}
