package dev.rangefinder.benchmarks.experiments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs experiments, prints their figures and draws each one's chart. */
@Command(
    name = "experiments.Experiments",
    mixinStandardHelpOptions = true,
    description = "Reruns the papers' experiments, prints their figures and writes SVG charts.")
public final class Experiments implements Callable<Integer> {
  private enum ExperimentName {
    EULER(EulerExperiment::run),
    STHOLES(StHolesExperiment::run),
    AGEING(tables -> AgeingExperiment.run()),
    STHISTOGRAM(StHistogramExperiment::run),
    MW(MwExperiment::run),
    SYNTHESIS(SynthesisExperiment::run);

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    private final Function<RealTables, Chart> experiment;

    ExperimentName(Function<RealTables, Chart> experiment) {
      this.experiment = experiment;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(paramLabel = "NAME", description = "Any of ${COMPLETION-CANDIDATES}; all by default.")
  private List<ExperimentName> names = List.of(ExperimentName.values());

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description = "Real tables, of which each experiment adds the largest that suit it.")
  private @Nullable Path data;

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where the charts go; ${DEFAULT-VALUE} by default.")
  private Path out = Path.of("target", "charts");

  /** Runs the experiments. */
  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Experiments())
            .setExecutionExceptionHandler(
                (fault, command, parsed) -> {
                  command.getErr().println("error: " + fault.getMessage());
                  return 1;
                })
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    RealTables tables = data == null ? RealTables.none() : RealTables.in(data);
    Files.createDirectories(out);
    for (ExperimentName name : names) {
      Chart chart = name.experiment.apply(tables);
      Path file = Files.writeString(out.resolve(name + ".svg"), SvgChart.draw(chart));
      System.out.println(chart.text() + "Wrote " + file + "\n");
    }
    return 0;
  }
}
