package dev.rangefinder.internal.column;

import dev.rangefinder.internal.survey.ColumnSurvey;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.internal.toolkit.BuildThreads;
import dev.rangefinder.table.ColumnType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column's sampled values: the distinct ones in ascending order, and how often each occurs. */
final class SampledColumn {
  final ColumnSurvey survey;

  /** Positions of numbers; empty for text. */
  final double[] numbers;

  /** Keys of texts; empty for numbers. */
  final String[] texts;

  /** {@code ranks[i]} rows hold a value below the i-th. */
  final int[] ranks;

  final long origin;

  private SampledColumn(
      ColumnSurvey survey, double[] numbers, String[] texts, int[] ranks, long origin) {
    this.survey = survey;
    this.numbers = numbers;
    this.texts = texts;
    this.ranks = ranks;
    this.origin = origin;
  }

  /** Reads every column of a survey's sample. */
  static List<SampledColumn> allOf(Survey survey, BuildThreads threads) {
    List<Collector> collectors =
        IntStream.range(0, survey.columns().size())
            .mapToObj(i -> new Collector(survey, i))
            .toList();
    if (survey.columns().stream().anyMatch(column -> column.type() != ColumnType.GEOMETRY)) {
      for (@Nullable Object[] row : survey.sampleWithoutGeometry()) {
        for (int i = 0; i < row.length; i++) {
          collectors.get(i).add(row[i]);
        }
      }
    }
    return threads.map(collectors, Collector::finish);
  }

  int distinct() {
    return ranks.length - 1;
  }

  int rows() {
    return ranks[distinct()];
  }

  int frequency(int index) {
    return ranks[index + 1] - ranks[index];
  }

  boolean isText() {
    return survey.column().type() == ColumnType.TEXT;
  }

  /** Gathers one column's values. */
  private static final class Collector {
    private final ColumnSurvey survey;
    private final PositionScale scale;
    private final Map<String, Integer> texts = new HashMap<>();
    private final double[] numbers;
    private int size;

    Collector(Survey table, int ordinal) {
      survey = table.column(ordinal);
      scale = new PositionScale(survey.column().type(), origin(table, ordinal), Dictionary.EMPTY);
      numbers = new double[survey.extremes().isEmpty() ? 0 : table.sample().size() + 2];
    }

    /** A typical value of a column whose whole numbers a double cannot tell apart, else 0. */
    private static long origin(Survey table, int ordinal) {
      boolean isHuge =
          table.column(ordinal).extremes().stream()
              .anyMatch(n -> n instanceof Long && Math.abs(n.doubleValue()) >= 0x1p53);
      List<Long> some =
          !isHuge
              ? List.of()
              : table.sampleWithoutGeometry().stream()
                  .map(row -> (Long) row[ordinal])
                  .filter(Objects::nonNull)
                  .limit(101)
                  .sorted()
                  .toList();
      return some.isEmpty() ? 0 : some.get(some.size() / 2);
    }

    void add(@Nullable Object value) {
      if (value instanceof String text) {
        texts.merge(Dictionary.key(text), 1, Integer::sum);
      } else if (numbers.length > 0 && !Double.isNaN(scale.position(value))) {
        numbers[size++] = scale.position(value);
      }
    }

    SampledColumn finish() {
      if (!texts.isEmpty()) {
        String[] sorted = texts.keySet().stream().sorted().toArray(String[]::new);
        int[] ranks = new int[sorted.length + 1];
        for (int i = 0; i < sorted.length; i++) {
          ranks[i + 1] = ranks[i] + texts.getOrDefault(sorted[i], 0);
        }
        return new SampledColumn(survey, new double[0], sorted, ranks, 0);
      }
      // The sample may have missed the ends of the column.
      for (Number extreme : survey.extremes()) {
        double position = scale.position(extreme);
        if (Arrays.stream(numbers, 0, size).noneMatch(number -> number == position)) {
          numbers[size++] = position;
        }
      }
      Arrays.sort(numbers, 0, size);
      int[] ranks =
          IntStream.rangeClosed(0, size)
              .filter(i -> i == 0 || i == size || numbers[i] != numbers[i - 1])
              .toArray();
      double[] sorted =
          Arrays.stream(ranks, 0, ranks.length - 1).mapToDouble(i -> numbers[i]).toArray();
      return new SampledColumn(survey, sorted, new String[0], ranks, scale.origin());
    }
  }
}
