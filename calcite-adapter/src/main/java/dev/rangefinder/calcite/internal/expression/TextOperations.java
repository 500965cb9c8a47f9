package dev.rangefinder.calcite.internal.expression;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** The functions of texts, and patterns. */
final class TextOperations {
  /** Nested calls could otherwise make a text of any length. */
  private static final int MAX_LENGTH = 1 << 14;

  /**
   * A regular expression may look at a text's characters this often before it counts as a fault.
   */
  private static final int MAX_READS = 1 << 16;

  private TextOperations() {}

  static Optional<Operation> of(String name, RexCall call) {
    boolean isNegated = name.startsWith("NOT ") || name.startsWith("NEGATED ");
    Operation matches =
        pattern(
            isNegated ? name.substring(name.indexOf(' ') + 1) : name, call.getOperands().size());
    if (matches != null) {
      return Optional.of(in -> !Boolean.valueOf(isNegated).equals(matches.apply(in)));
    }
    Operation operation =
        switch (name + "/" + call.getOperands().size()) {
          case "LOWER/1" -> in -> SqlFunctions.lower(in.text(0));
          case "UPPER/1" -> in -> SqlFunctions.upper(in.text(0));
          case "INITCAP/1" -> in -> SqlFunctions.initcap(in.text(0));
          case "REVERSE/1" -> in -> SqlFunctions.reverse(in.text(0));
          case "CHAR_LENGTH/1", "CHARACTER_LENGTH/1", "LENGTH/1", "LEN/1" ->
              in -> (long) in.text(0).length();
          case "ASCII/1" -> in -> (long) SqlFunctions.ascii(in.text(0));
          case "SUBSTRING/2", "SUBSTR/2" -> in -> SqlFunctions.substring(in.text(0), in.integer(1));
          case "SUBSTRING/3", "SUBSTR/3" ->
              in -> SqlFunctions.substring(in.text(0), in.integer(1), in.integer(2));
          case "LEFT/2" -> in -> SqlFunctions.left(in.text(0), in.integer(1));
          case "RIGHT/2" -> in -> SqlFunctions.right(in.text(0), in.integer(1));
          case "POSITION/2" -> in -> in.text(1).indexOf(in.text(0)) + 1L;
          case "STRPOS/2", "INSTR/2" -> in -> in.text(0).indexOf(in.text(1)) + 1L;
          case "STARTS_WITH/2", "STARTSWITH/2" -> in -> in.text(0).startsWith(in.text(1));
          case "ENDS_WITH/2", "ENDSWITH/2" -> in -> in.text(0).endsWith(in.text(1));
          case "LTRIM/1" -> in -> SqlFunctions.ltrim(in.text(0));
          case "RTRIM/1" -> in -> SqlFunctions.rtrim(in.text(0));
          case "TRIM/3" ->
              in ->
                  SqlFunctions.trim(
                      in.get(0) != SqlTrimFunction.Flag.TRAILING,
                      in.get(0) != SqlTrimFunction.Flag.LEADING,
                      in.text(1),
                      in.text(2),
                      false);
          case "SPLIT_PART/3" ->
              in -> Iterables.get(Splitter.on(in.text(1)).split(in.text(0)), in.integer(2) - 1, "");
          case "REPLACE/3" ->
              in ->
                  (long) in.text(0).length() * in.text(2).length() > MAX_LENGTH
                      ? Operation.Fault.FAULT
                      : in.text(0).replace(in.text(1), in.text(2));
          default -> name.equals("||") || name.equals("CONCAT") ? TextOperations::concat : null;
        };
    return Optional.ofNullable(operation);
  }

  private static Object concat(Operands in) {
    String text = IntStream.range(0, in.size()).mapToObj(in::text).collect(joining());
    return text.length() > MAX_LENGTH ? Operation.Fault.FAULT : text;
  }

  private static @Nullable Operation pattern(String name, int operands) {
    return switch (name) {
      case "LIKE" -> matcher(in -> like(in, 0), true);
      case "ILIKE" -> matcher(in -> like(in, Pattern.CASE_INSENSITIVE), true);
      case "SIMILAR TO" ->
          operands == 2
              ? matcher(in -> Pattern.compile(similar(in.text(1)), Pattern.DOTALL), true)
              : null;
      case "RLIKE", "REGEXP", "REGEXP_LIKE", "REGEXP_CONTAINS", "POSIX REGEX CASE SENSITIVE" ->
          operands == 2 ? matcher(in -> Pattern.compile(in.text(1)), false) : null;
      case "POSIX REGEX CASE INSENSITIVE" ->
          matcher(in -> Pattern.compile(in.text(1), Pattern.CASE_INSENSITIVE), false);
      default -> null;
    };
  }

  /** Each piece between two % takes its first place for good, so nothing is tried twice. */
  private static Pattern like(Operands in, int flags) {
    String pattern = in.text(1);
    List<StringBuilder> pieces = new ArrayList<>(List.of(new StringBuilder()));
    for (int i = 0; i < pattern.length(); i++) {
      boolean isEscaped = in.size() > 2 && pattern.charAt(i) == in.text(2).charAt(0);
      char next = pattern.charAt(isEscaped ? ++i : i);
      if (next == '%' && !isEscaped) {
        pieces.add(new StringBuilder());
      } else {
        Util.last(pieces)
            .append(
                next == '_' && !isEscaped
                    ? "."
                    : Character.isLetterOrDigit(next) || next > Ascii.MAX
                        ? String.valueOf(next)
                        : "\\" + next);
      }
    }
    StringBuilder regex = new StringBuilder(pieces.get(0));
    for (int i = 1; i < pieces.size(); i++) {
      regex.append(i + 1 < pieces.size() ? "(?>.*?" + pieces.get(i) + ")" : ".*" + pieces.get(i));
    }
    return Pattern.compile(regex.toString(), Pattern.DOTALL | flags);
  }

  private static String similar(String pattern) {
    return pattern.replace(".", "\\.").replace('_', '.').replace("%", ".*");
  }

  /** A pattern is nearly always a constant, so the last one is kept. */
  private static Operation matcher(Function<Operands, Pattern> compiler, boolean isWhole) {
    AtomicReference<Map.Entry<String, Pattern>> last = new AtomicReference<>();
    return in -> {
      Map.Entry<String, Pattern> known = last.get();
      if (known == null || !known.getKey().equals(in.text(1))) {
        known = Map.entry(in.text(1), compiler.apply(in));
        last.set(known);
      }
      Matcher matcher = known.getValue().matcher(new MeteredText(in.text(0)));
      return isWhole ? matcher.matches() : matcher.find();
    };
  }

  /** A text that ends a search which backtracks without end. */
  private static final class MeteredText implements CharSequence {
    private final String text;
    private int reads;

    MeteredText(String text) {
      this.text = text;
    }

    @Override
    public char charAt(int index) {
      checkState(++reads <= MAX_READS, "the pattern takes too long");
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
