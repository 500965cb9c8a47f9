package dev.rangefinder.cli.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
  @Test
  void itRedrawsOneLineWhenThatChangesAndClearsItAtTheEnd() {
    StringWriter terminal = new StringWriter();
    try (ProgressBar bar = new ProgressBar(new PrintWriter(terminal), "trees")) {
      bar.update(500, 1000);
      bar.update(501, 1000);
      bar.update(2500, 0);
    }
    assertThat(terminal.toString())
        .containsOnlyOnce("trees " + "█".repeat(15) + "░".repeat(15) + " 50%")
        .contains("trees 2,500 rows read")
        .doesNotContain("\n")
        .endsWith("\r\u001b[K");
  }
}
