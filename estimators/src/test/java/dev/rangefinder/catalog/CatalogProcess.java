package dev.rangefinder.catalog;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Another process that uses a folder: it counts upward in the tag of one table's entry. */
final class CatalogProcess {
  static final List<String> TABLE = List.of("counted");

  private CatalogProcess() {}

  /** Starts a process that prints a line when it has read the folder, and then counts. */
  static Process start(Path folder, int steps, String... wrapper) throws IOException {
    List<String> command = new ArrayList<>(List.of(wrapper));
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-cp",
            System.getProperty("java.class.path"),
            CatalogProcess.class.getName(),
            folder.toString(),
            String.valueOf(steps)));
    return new ProcessBuilder(command).start();
  }

  public static void main(String[] args) {
    StatisticsCatalog catalog = StatisticsCatalog.inFolder(Path.of(args[0]));
    System.out.println(count(catalog));
    countUp(catalog, Integer.parseInt(args[1]));
  }

  static int count(StatisticsCatalog catalog) {
    return Integer.parseInt(catalog.get(TABLE).orElseThrow().sourceTag());
  }

  static void countUp(StatisticsCatalog catalog, int steps) {
    for (int done = 0; done < steps; ) {
      CatalogEntry seen = catalog.get(TABLE).orElseThrow();
      String next = String.valueOf(Integer.parseInt(seen.sourceTag()) + 1);
      if (catalog.replace(
          seen, new CatalogEntry(TABLE, seen.statistics(), seen.analyzedAt(), next))) {
        done++;
      }
    }
  }
}
