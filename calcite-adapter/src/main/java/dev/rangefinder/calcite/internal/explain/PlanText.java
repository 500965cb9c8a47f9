package dev.rangefinder.calcite.internal.explain;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.calcite.explain.Guess;
import dev.rangefinder.calcite.explain.PlanNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Draws a plan as a tree, with its numbers in columns at the left. */
final class PlanText {
  private static final String COLUMN_GAP = "  ";

  private final boolean analyzed;
  private final Explanation explanation;
  private final List<List<String>> numbers = new ArrayList<>();
  private final List<String> tree = new ArrayList<>();

  private PlanText(Explanation explanation) {
    analyzed = explanation.runTime().isPresent();
    this.explanation = explanation;
  }

  /** Returns the drawing. */
  static String of(Explanation explanation) {
    PlanText text = new PlanText(explanation);
    text.addLine("estimate", "actual", "calcite", "plan");
    text.add(explanation.root(), "", "");
    List<String> lines = text.aligned();
    if (text.analyzed) {
      lines.add(
          String.format(
              Locale.ROOT,
              "Planned in %,.0f ms, ran in %,.0f ms.",
              explanation.planTime().orElseThrow().toNanos() / 1e6,
              explanation.runTime().orElseThrow().toNanos() / 1e6));
    }
    return String.join("\n", lines);
  }

  private void add(PlanNode node, String branch, String trunk) {
    String subject = node.table().orElse(node.detail());
    String title = (node.operator().replaceFirst("^Enumerable", "") + " " + subject).strip();
    addLine(count(node.estimatedRows()), actual(node), count(node.calciteRows()), branch + title);

    String margin = trunk + (node.inputs().isEmpty() ? "   " : "│  ");
    if (node.introducesSource()) {
      addLine("", "", "", margin + "from " + node.source());
    }
    for (Guess guess : node.guesses()) {
      addLine("", "", "", margin + "guessed " + guess.condition() + ": " + guess.reason());
      addLine("", "", "", margin + "  to mend it, " + guess.remedy());
    }
    explanation.worstMissAt(node).ifPresent(miss -> addLine("", "", "", margin + "▲ " + miss));
    for (int i = 0; i < node.inputs().size(); i++) {
      boolean last = i == node.inputs().size() - 1;
      add(node.inputs().get(i), trunk + (last ? "└─ " : "├─ "), trunk + (last ? "   " : "│  "));
    }
  }

  private void addLine(String estimate, String actual, String calcite, String text) {
    numbers.add(analyzed ? List.of(estimate, actual, calcite) : List.of(estimate, calcite));
    tree.add(CharMatcher.javaIsoControl().replaceFrom(text, ' '));
  }

  private List<String> aligned() {
    int[] widths = new int[numbers.get(0).size()];
    for (List<String> row : numbers) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : numbers) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(Strings.padStart(row.get(i), widths[i], ' ')).append(COLUMN_GAP);
      }
      lines.add(line.append(tree.get(lines.size())).toString());
    }
    return lines;
  }

  private static String actual(PlanNode node) {
    return node.actualRows().isEmpty()
        ? ""
        : count((double) node.actualRows().getAsLong()) + (node.ranToEnd() ? "" : "+");
  }

  private static String count(double rows) {
    return String.format(Locale.ROOT, rows < 1e15 ? "%,.0f" : "%.1e", rows);
  }
}
