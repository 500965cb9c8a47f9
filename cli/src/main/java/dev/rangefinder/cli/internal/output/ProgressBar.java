package dev.rangefinder.cli.internal.output;

import java.io.PrintWriter;
import java.util.Locale;

/** One line of a terminal that shows how far a table's analysis has come. Thread-safe. */
public final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 30;
  private static final int LONGEST_LABEL = 30;
  private static final String CLEAR_LINE = "\r\u001b[K";

  private final PrintWriter terminal;
  private final String label;
  private String shown = "";

  /** Starts a line that so far says only what is being read. */
  public ProgressBar(PrintWriter terminal, String label) {
    this.terminal = terminal;
    this.label = DisplayText.shortened(DisplayText.printable(label), LONGEST_LABEL);
    show("reading");
  }

  /** Shows a bar, or if {@code total} is 0 because it is not known, a count of rows. */
  public void update(long done, long total) {
    if (total == 0) {
      show(String.format(Locale.ROOT, "%,d rows read", done));
      return;
    }
    double share = Math.min(1, (double) done / total);
    int filled = (int) (share * WIDTH);
    show("█".repeat(filled) + "░".repeat(WIDTH - filled) + " " + (int) (share * 100) + "%");
  }

  private synchronized void show(String state) {
    if (!state.equals(shown)) {
      shown = state;
      // The cursor goes back, so that a warning replaces the bar instead of following it.
      terminal.print(CLEAR_LINE + label + " " + state + "\r");
      terminal.flush();
    }
  }

  @Override
  public synchronized void close() {
    terminal.print(CLEAR_LINE);
    terminal.flush();
  }
}
