package dev.rangefinder.calcite.internal.exec;

import static dev.rangefinder.calcite.testing.SideBySide.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.SideBySide;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Joins keep within their memory, whatever the size of their inputs. */
class JoinMemoryTest {
  @Test
  void joinsTablesThatEachExceedTheHeap(@TempDir Path scratch) throws Exception {
    String b = "SELECT COUNT(*), MAX(CHAR_LENGTH(b.pad)) FROM ";
    String both = "SELECT COUNT(*), MAX(CHAR_LENGTH(a.pad || b.pad)) FROM ";
    Map<String, String> results = new LinkedHashMap<>();
    results.put(b + "tiny a LEFT JOIN big b ON a.id > b.id", "4 1001");
    results.put(b + "tiny a LEFT JOIN big b ON ST_Disjoint(a.g, b.g)", "449997 1006");
    results.put(b + "unknown_size a JOIN big b ON ST_DWithin(a.g, b.g, 1)", "11 1003");
    // The filter makes the discs look few, so they are held, and each gets a copy of its shape.
    results.put(
        b + "big b JOIN discs a ON ST_Intersects(ST_Translate(a.g, 0, a.id), b.g) AND a.id >= 0",
        "300 1006");
    results.put(both + "big a JOIN big2 b ON ST_DWithin(a.g, b.g, 0.5)", "150000 2012");

    results.put(
        "SELECT a.id, b.id FROM tiny a JOIN big b ON a.id <= b.id ORDER BY b.id DESC, b.pad, a.id LIMIT 1",
        "0 149999");

    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-XX:+UseSerialGC", "-Djava.io.tmpdir=" + scratch));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.add(LargeJoins.class.getName());
    command.addAll(results.keySet());
    Process run = new ProcessBuilder(command).redirectErrorStream(true).start();

    assertThat(run.inputReader().lines()).containsExactlyElementsOf(results.values());
    assertThat(run.waitFor()).isZero();
    assertThat(scratch).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a.pad, b.pad FROM big a, big2 b, tiny LIMIT 3",
        "SELECT a.pad, b.pad FROM big a JOIN big2 b ON ST_Intersects(a.g, b.g) LIMIT 3",
        "SELECT a.pad FROM big a WHERE EXISTS (SELECT 1 FROM big2 b WHERE ST_Equals(a.g, b.g)) LIMIT 3"
      })
  void aLimitEndsEarly(String sql) throws SQLException {
    AtomicInteger rowsRead = new AtomicInteger();
    try (SideBySide engines = LargeJoins.tables(rowsRead)) {
      assertThat(rows(engines.ours, sql)).hasSize(3);
    }
    assertThat(rowsRead.get()).isLessThan(LargeJoins.ROWS / 20);
  }

  @Test
  void sortedTablesAreStillMerged() throws SQLException {
    AtomicInteger rowsRead = new AtomicInteger();
    List<Object[]> ids = IntStream.range(0, 5000).mapToObj(i -> new Object[] {i}).toList();
    ListTable sorted =
        new ListTable("id INTEGER NOT NULL", ids) {
          @Override
          public Statistic getStatistic() {
            return Statistics.of(ids.size(), List.of(), RelCollations.createSingleton(0));
          }

          @Override
          public Enumerable<Object[]> scan(DataContext context) {
            return super.scan(context).where(row -> rowsRead.incrementAndGet() > 0);
          }
        };
    try (SideBySide engines = new SideBySide("").table("t", sorted).analyze("t")) {
      rowsRead.set(0);
      assertThat(
              rows(engines.ours, "SELECT a.id FROM t a JOIN t b ON a.id = b.id ORDER BY 1 LIMIT 3"))
          .containsExactly("0", "1", "2");
    }
    assertThat(rowsRead.get()).isLessThan(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1", "lots", "1.5g", "1t"})
  void aLimitOnMemoryMustBeASize(String size) {
    assertThatThrownBy(() -> new SideBySide("joinMemory=" + size))
        .hasMessageContaining("joinMemory must be a size");
  }
}
