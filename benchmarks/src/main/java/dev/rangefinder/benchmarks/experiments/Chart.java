package dev.rangefinder.benchmarks.experiments;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** An experiment's panels, in rows that each share their contenders. */
record Chart(String title, List<List<Panel>> rows) {
  /** Makes a row for each sweep, with a panel for each data set. */
  static Chart grid(String title, List<Dataset> datasets, List<Function<Dataset, Panel>> sweeps) {
    return new Chart(
        title, sweeps.stream().map(sweep -> datasets.stream().map(sweep).toList()).toList());
  }

  String text() {
    return rows.stream()
        .flatMap(List::stream)
        .map(Panel::text)
        .collect(Collectors.joining("\n", title + "\n\n", "\n"));
  }
}
