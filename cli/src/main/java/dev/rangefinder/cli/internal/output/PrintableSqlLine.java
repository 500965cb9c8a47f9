package dev.rangefinder.cli.internal.output;

import com.google.common.base.CharMatcher;
import java.io.PrintStream;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import sqlline.SqlLine;

/** SQLLine, through which no control character of a value or a name reaches the terminal. */
public final class PrintableSqlLine extends SqlLine {
  /** Plans and SQLLine's own texts have lines and tabs. */
  private static final CharMatcher CONTROL =
      CharMatcher.javaIsoControl().and(CharMatcher.noneOf("\n\t"));

  @Override
  public void output(String text, boolean newline, PrintStream out) {
    super.output(CONTROL.replaceFrom(String.valueOf(text), ' '), newline, out);
  }

  /** SQLLine's own colours are styles, not characters, and so stay. */
  @Override
  public void output(AttributedString text, boolean newline, PrintStream out) {
    AttributedStringBuilder printable = new AttributedStringBuilder();
    for (int i = 0; i < text.length(); i++) {
      printable
          .style(text.styleAt(i))
          .append(CONTROL.matches(text.charAt(i)) ? ' ' : text.charAt(i));
    }
    super.output(printable.toAttributedString(), newline, out);
  }
}
