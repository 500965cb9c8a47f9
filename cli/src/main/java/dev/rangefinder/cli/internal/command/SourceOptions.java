package dev.rangefinder.cli.internal.command;

import dev.rangefinder.cli.internal.schema.FileTables;
import dev.rangefinder.cli.internal.session.Source;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.table.ColumnType;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that name tables. */
final class SourceOptions {
  @Option(
      names = "--data",
      paramLabel = "PATH",
      description =
          "A CSV, GeoJSON, Parquet or GeoPackage file, or a folder of them. May be repeated.")
  private List<Path> data = new ArrayList<>();

  @Option(names = "--model", paramLabel = "FILE", description = "A Calcite model.")
  private @Nullable Path model;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = EncodingName.class,
      description = "The encoding of files that are not Unicode, such as windows-1252.")
  private @Nullable Charset encoding;

  @Option(names = "--decimal", paramLabel = "point|comma", description = "How to read 1,234.")
  private ReadOptions.@Nullable Decimal decimal;

  @Option(names = "--date-order", paramLabel = "dmy|mdy|ymd", description = "How to read 01/02/03.")
  private ReadOptions.@Nullable DateOrder dateOrder;

  @Option(
      names = "--null",
      paramLabel = "TEXT",
      description = "A text that means NULL. May be repeated.")
  private Set<String> nulls = new LinkedHashSet<>();

  @Option(
      names = "--type",
      paramLabel = "[TABLE.]COLUMN=TYPE",
      description =
          "A column's type: integer, real, date, time, timestamp, boolean, text or geometry. May be repeated.")
  private Map<String, ColumnType> types = new LinkedHashMap<>();

  @Option(names = "--skip-units", description = "Leave out a row of units below a header.")
  private boolean skipsUnits;

  boolean isEmpty() {
    return data.isEmpty() && model == null;
  }

  Source source(Consumer<String> warnings) {
    ReadOptions options = new ReadOptions(encoding, decimal, dateOrder, nulls, types, skipsUnits);
    return new Source(FileTables.in(data, options, warnings), model);
  }

  /** Picocli's own message for a wrong name shows Java's exception. */
  static final class EncodingName implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
      try {
        return Charset.forName(name);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            "there is no encoding '"
                + name
                + "'; some are windows-1252, ISO-8859-2, Shift_JIS, GBK");
      }
    }
  }
}
