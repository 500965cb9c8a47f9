package dev.rangefinder.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When {@code bin/rangefinder} writes its archive of classes. A script stands in for Java. */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
  @TempDir Path home;

  @BeforeEach
  void install() throws IOException {
    Path bin = Files.createDirectory(home.resolve("bin"));
    Files.copy(Path.of("../bin/rangefinder"), bin.resolve("rangefinder"));
    Files.createFile(home.resolve("rangefinder.jar"));
    String java =
        """
        #!/bin/sh
        for word; do
          case $word in -XX:ArchiveClassesAtExit=*)
            echo written >>"$JAVA_HOME/log"
            echo classes >"${word#*=}"
            test ! -e "$JAVA_HOME/fails" || exit 1
          esac
        done
        echo "$@"
        """;
    assertThat(Files.writeString(bin.resolve("java"), java).toFile().setExecutable(true)).isTrue();
  }

  @Test
  void writesOneArchiveForEachJarWhateverItsDate() throws Exception {
    Instant tomorrow = Instant.now().plus(Duration.ofDays(1));
    for (int jars = 1; jars <= 2; jars++) {
      Files.setLastModifiedTime(
          home.resolve("rangefinder.jar"), FileTime.from(tomorrow.plusSeconds(jars)));
      assertThat(launch()).contains("SharedArchiveFile");
      assertThat(launch()).contains("SharedArchiveFile");
      assertThat(Files.readAllLines(home.resolve("log"))).hasSize(jars);
    }
  }

  @Test
  void goesWithoutAnArchiveThatFailed() throws Exception {
    Files.createFile(home.resolve("fails"));
    assertThat(launch()).doesNotContain("SharedArchiveFile");
    assertThat(launch()).doesNotContain("SharedArchiveFile");
    assertThat(Files.readAllLines(home.resolve("log"))).hasSize(1);
  }

  /** Returns the arguments that Java was given. */
  private String launch() throws IOException, InterruptedException {
    ProcessBuilder command =
        new ProcessBuilder("bash", home.resolve("bin/rangefinder").toString())
            .redirectErrorStream(true);
    command.environment().put("JAVA_HOME", home.toString());
    command.environment().remove("RANGEFINDER_CLASS_ARCHIVE");
    Process process = command.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
