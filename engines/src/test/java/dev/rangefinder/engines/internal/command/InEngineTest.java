package dev.rangefinder.engines.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ObjectArrays;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InEngineTest {
  @TempDir private Path data;

  @BeforeEach
  void writeTables() throws IOException {
    Files.writeString(data.resolve("Pets.csv"), "Id,Owner,Date\n1,7,2020-01-01\n2,7,2021-01-01\n");
    Files.writeString(data.resolve("people.csv"), "id,order\n7,a\n8,b\n9,b\n");
    Files.writeString(data.resolve("towns.csv"), "name\nx\n");
    Files.writeString(data.resolve("unused.csv"), "\"never closed");
  }

  @Test
  void quotesNamesAndNothingElse() {
    Workload workload =
        new Workload(
            """
            -- unused;
            SELECT p.ID FROM PETS p WHERE date > DATE '2020-01-01' /* ; */;
            CREATE INDEX i ON pets (id);
            SELECT "Order", 'pets; id' FROM people ORDER BY 1""",
            List.of(data));
    assertThat(workload.tables()).containsExactly("people", "pets");
    assertThat(workload.queries(name -> "[" + name + "]"))
        .containsExactly(
            "SELECT p.[id] FROM [pets] p WHERE [date] > DATE '2020-01-01'",
            "SELECT [order], 'pets; id' FROM [people] ORDER BY 1");
  }

  @Test
  void analysesJoinedTablesTogether() {
    Workload workload =
        new Workload(
            "SELECT * FROM pets AS a JOIN people ON people.id = A.owner; SELECT * FROM towns",
            List.of(data));
    assertThat(workload.analyses())
        .containsExactly(
            "ANALYZE TABLE \"people\", \"pets\" LINK \"pets\" (\"owner\") = \"people\" (\"id\")",
            "ANALYZE TABLE \"towns\"");
  }

  @Test
  void refusesAWrongOptionBeforeAnEngineStarts() throws IOException {
    assertThat(estimate("SELECT 1", "--budget", "lots")).startsWith("1 error: ").contains("lots");
    assertThat(estimate("SELECT 1", "--synopsis", "x'")).contains("there is no synopsis named");
    assertThat(estimate("SELECT 1", "--workers", "0")).contains("--workers must be from 1 to 16");
    assertThat(estimate("SELECT 1", "--other")).startsWith("2 Unknown option");
  }

  @Test
  @Tag("slow")
  void printsALineForEachQueryUntilOneFails() throws IOException {
    assertThat(
            estimate("SELECT * FROM people WHERE id > 7; SELECT * FROM pets; SELECT * FROM cats"))
        .startsWith("1 2\tignite+rangefinder\n2\tignite+rangefinder\nerror: ")
        .contains("CATS");
    assertThat(
            estimate("CREATE INDEX i ON people (id); SELECT * FROM people", "--synopsis", "none"))
        .isEqualTo("0 3\tignite\n");
  }

  /** Returns the exit status, and all that was printed. */
  private String estimate(String script, String... options) throws IOException {
    Path file = Files.writeString(data.resolve("script.sql"), script);
    StringWriter printed = new StringWriter();
    PrintWriter out = new PrintWriter(printed, true);
    String[] call = {"ignite", "estimate", "--data", data.toString(), "--file", file.toString()};
    int status =
        InEngine.commandLine()
            .setOut(out)
            .setErr(out)
            .execute(ObjectArrays.concat(call, options, String.class));
    return status + " " + printed;
  }
}
