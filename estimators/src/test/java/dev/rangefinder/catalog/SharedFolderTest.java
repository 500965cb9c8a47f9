package dev.rangefinder.catalog;

import static dev.rangefinder.catalog.CatalogProcess.TABLE;
import static dev.rangefinder.catalog.CatalogProcess.count;
import static dev.rangefinder.catalog.CatalogProcess.countUp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.testing.Warnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A folder, and real processes that share it, die, or run out of room. */
class SharedFolderTest {
  private static final int KILLED_BY_SIGNAL_9 = 128 + 9;

  @TempDir Path folder;
  private StatisticsCatalog catalog;
  private final List<Process> processes = new ArrayList<>();

  @BeforeEach
  void startAtZero() {
    catalog = StatisticsCatalog.inFolder(folder);
    catalog.put(Entries.of(TABLE, "0"));
  }

  @AfterEach
  void endProcesses() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }

  private Process startCounting(int steps, String... wrapper) throws IOException {
    Process process = CatalogProcess.start(folder, steps, wrapper);
    processes.add(process);
    assertThat(process.inputReader(UTF_8).readLine()).as("the count that it read").isNotNull();
    return process;
  }

  @Test
  void noReplacementIsLostAmongProcessesAndThreads() throws Exception {
    Process other = startCounting(60);
    List<String> warnings =
        Warnings.during(
            () -> {
              CompletableFuture<Void> thread =
                  CompletableFuture.runAsync(() -> countUp(StatisticsCatalog.inFolder(folder), 60));
              countUp(catalog, 60);
              thread.join();
            });
    assertThat(other.waitFor()).isZero();
    assertThat(warnings).isEmpty();
    assertThat(count(catalog)).isEqualTo(180);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aWriterKilledInMidWriteLeavesAWholeFileAndNoLock() throws Exception {
    Path pending = folder.resolve(".pending");
    for (int round = 0; round < 20 && !Files.exists(pending); round++) {
      Process writer = startCounting(100_000);
      int enough = count(catalog) + 20;
      // Each count reads the file while it is being replaced, and fails unless it is whole.
      while (writer.isAlive() && (count(catalog) < enough || !Files.exists(pending))) {
        Thread.onSpinWait();
      }
      assertThat(writer.destroyForcibly().waitFor()).isEqualTo(KILLED_BY_SIGNAL_9);
      assertThat(count(StatisticsCatalog.inFolder(folder))).isGreaterThanOrEqualTo(enough);
    }
    assertThat(pending).as("the trace of a write that was cut short").exists();

    int before = count(catalog);
    countUp(catalog, 1);
    assertThat(count(StatisticsCatalog.inFolder(folder))).isEqualTo(before + 1);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder(".lock", FileNames.of(TABLE));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aFullDiskLeavesTheOldFileAndSaysWhy() throws Exception {
    assertThat(Files.size(folder.resolve(FileNames.of(TABLE)))).isGreaterThan(1024);
    Process writer = startCounting(1, "sh", "-c", "ulimit -f 1; LC_ALL=C exec \"$@\"", "sh");

    assertThat(new String(writer.getErrorStream().readAllBytes(), UTF_8))
        .contains("cannot change the statistics of counted in " + folder + ": File too large");
    assertThat(writer.waitFor()).isOne();
    assertThat(count(StatisticsCatalog.inFolder(folder))).isZero();
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder(".lock", FileNames.of(TABLE));
  }
}
