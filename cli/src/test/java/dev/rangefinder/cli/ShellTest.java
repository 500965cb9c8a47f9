package dev.rangefinder.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SQLLine takes over the standard streams, so it runs in a process of its own. */
class ShellTest {
  @Test
  void theShellRunsStatementsOnTheTables(@TempDir Path home)
      throws IOException, InterruptedException {
    Path table =
        Files.writeString(
            home.resolve("trees.csv"), "age,a\033[2Jb\n1200,c\033]0;d\007\n34,\u009b2J\n");
    Path typed =
        Files.writeString(
            home.resolve("typed"),
            """
            !tables
            SELECT SUM(t.age) FROM Trees t;
            EXPLAIN ANALYZE SELECT * FROM trees WHERE age > 50;
            SELECT * FROM trees;
            !outputformat csv
            SELECT * FROM trees;
            !quit
            """);
    Path screen = home.resolve("screen");
    Process shell =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Duser.home=" + home,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "shell",
                "--data=" + table)
            .redirectInput(typed.toFile())
            .redirectOutput(screen.toFile())
            .redirectErrorStream(true)
            .start();
    try {
      assertThat(shell.waitFor(2, TimeUnit.MINUTES)).as("the shell has ended").isTrue();
    } finally {
      shell.destroyForcibly();
    }
    assertThat(Files.readString(screen))
        .containsPattern("trees +\\| TABLE")
        .doesNotContain("WARNING", "\033[2J", "\033]0", "\007", "\u009b")
        .contains("a [2Jb", "c ]0;d")
        .contains("1234", "from histogram(age)", "TableScan trees");
    assertThat(shell.exitValue()).isZero();
  }
}
