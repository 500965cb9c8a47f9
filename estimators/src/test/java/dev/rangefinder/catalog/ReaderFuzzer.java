package dev.rangefinder.catalog;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.primitives.Bytes;
import com.sun.management.ThreadMXBean;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.filter.TableColumn;
import dev.rangefinder.internal.join.JoinEstimator;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.rows.Link;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.summary.GroupSynopsis;
import dev.rangefinder.internal.summary.Kinds;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.table.Place;
import dev.rangefinder.testing.Tables;
import dev.rangefinder.testing.Warnings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The target that {@code .ci/fuzz} gives to Jazzer. Whatever the bytes, reading them allocates
 * little, and either refuses them with a reason or gives statistics that estimate without a fault.
 *
 * <p>A first byte of 0 makes the rest the body of a file, which gets a right checksum. Any other
 * picks a specimen and makes the rest its synopsis, so that each kind's reader gets inputs of every
 * length.
 */
public final class ReaderFuzzer {
  /** In small inputs, more of the changes fall on lengths and headers. */
  private static final int BUDGET = 1024;

  private static final long MAX_ALLOCATION = 64 << 20;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final List<CatalogEntry> SPECIMENS =
      Specimen.all(BUDGET).stream()
          .map(Specimen::entry)
          .filter(entry -> !entry.statistics().synopses().isEmpty())
          .toList();

  /** A table of one row, which keeps joins quick. */
  private static final JoinGraph.Input PARTNER =
      new JoinGraph.Input(
          Analyzer.create()
              .budget(1024)
              .analyze(Tables.geometries(1, (i, random) -> Tables.box(40, 50, 50, 70))),
          Region.all());

  private ReaderFuzzer() {}

  /** Writes the inputs to start from into a folder. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    List<byte[]> seeds = seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(folder.resolve("seed-" + i), seeds.get(i));
    }
  }

  static List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int i = 0; i < SPECIMENS.size(); i++) {
      byte[] file = StatisticsFile.write(SPECIMENS.get(i));
      byte[] body = Arrays.copyOfRange(file, StatisticsFile.HEADER_BYTES, file.length);
      seeds.add(Bytes.concat(new byte[] {0}, body));
      byte[] synopsis = specimen(i).groupSynopses().get(0).synopsis().toBytes();
      seeds.add(Bytes.concat(new byte[] {(byte) (i + 1)}, synopsis));
    }
    return seeds;
  }

  /** Called by Jazzer. */
  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length > 0) {
      isAccepted(input);
    }
  }

  static boolean isAccepted(byte[] input) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    Optional<TableSummary> statistics = read(input).filter(ReaderFuzzer::unpacks);
    long allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
    checkState(allocated <= MAX_ALLOCATION, "reading allocated %s bytes", allocated);
    List<String> faults = Warnings.during(() -> statistics.ifPresent(ReaderFuzzer::estimate));
    checkState(faults.isEmpty(), "%s", faults);
    return statistics.isPresent();
  }

  private static Optional<TableSummary> read(byte[] input) {
    byte[] rest = Arrays.copyOfRange(input, 1, input.length);
    try {
      return Optional.of(
          input[0] == 0
              ? TableSummary.of(StatisticsFile.read(StatisticsFile.withHeader(rest)).statistics())
              : withSynopsis(specimen(Math.floorMod(input[0] - 1, SPECIMENS.size())), rest));
    } catch (IllegalArgumentException refused) {
      return Optional.empty();
    }
  }

  /** Stored rows are unpacked on first use, and must then be refused as a file is. */
  private static boolean unpacks(TableSummary statistics) {
    RowSample sample = statistics.sample();
    try {
      IntStream.range(0, statistics.columns().size())
          .filter(column -> sample.holds(List.of(column)))
          .forEach(sample::column);
      sample.unseenWeights();
      sample.links().forEach(sample::counts);
      statistics.base().rows().names().forEach(map -> map.firstCellsOf("n77", sample));
      return true;
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }

  private static TableSummary specimen(int index) {
    return TableSummary.of(SPECIMENS.get(index).statistics());
  }

  private static TableSummary withSynopsis(TableSummary specimen, byte[] bytes) {
    GroupSynopsis member = specimen.groupSynopses().get(0);
    Synopsis synopsis =
        Kinds.named(member.kind()).read(bytes, specimen.base().contextOf(member.group()));
    return new TableSummary(
        specimen.base(), List.of(new GroupSynopsis(member.kind(), member.group(), synopsis)));
  }

  private static void estimate(TableSummary statistics) {
    double rows = (double) statistics.rowCount();
    for (Region region : Probes.of(statistics.columns()).values()) {
      checkWithin(statistics.estimate(region), rows);
    }
    JoinEstimator estimator = new JoinEstimator();
    JoinGraph.Input all = new JoinGraph.Input(statistics, Region.all());
    for (Region region : Probes.of(statistics.columns()).values()) {
      JoinGraph.Input some = new JoinGraph.Input(statistics, region);
      checkWithin(estimator.estimate(new JoinGraph(List.of(some), List.of())), rows);
      for (Link link : statistics.sample().links()) {
        if (!link.isByPlace()
            && link.partnerColumns().size() == 1
            && link.partnerColumns().get(0) < statistics.columns().size()) {
          checkWithin(
              estimator.estimate(
                  new JoinGraph(
                      List.of(some, all),
                      List.of(
                          new JoinGraph.Equality(
                              0, link.columns().get(0), 1, link.partnerColumns().get(0))))),
              Double.MAX_VALUE);
        }
      }
    }
    if (statistics.sample().holds(List.of(0))) {
      estimator.groups(all, List.of(new TableColumn(0, 0)), rows);
    }
    for (GroupSynopsis member : statistics.groupSynopses()) {
      for (Place place : member.group().places()) {
        JoinGraph.Edge edge =
            new JoinGraph.Spatial(
                0,
                new JoinGraph.Operand(place),
                SpatialRelation.INTERSECTS,
                1,
                new JoinGraph.Operand(Tables.PLACE),
                0);
        JoinGraph join =
            new JoinGraph(
                List.of(new JoinGraph.Input(statistics, Region.all()), PARTNER), List.of(edge));
        checkWithin(new JoinEstimator().estimate(join), Double.MAX_VALUE);
      }
    }
  }

  private static void checkWithin(Optional<Estimate> estimate, double most) {
    double rows = estimate.map(Estimate::rows).orElse(0.0);
    checkState(rows >= 0 && rows <= most, "an estimate of %s is not from 0 to %s", rows, most);
  }
}
