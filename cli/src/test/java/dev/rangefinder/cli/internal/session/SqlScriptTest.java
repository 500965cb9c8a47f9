package dev.rangefinder.cli.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.cli.internal.session.SqlScript.Statement;
import org.junit.jupiter.api.Test;

class SqlScriptTest {
  @Test
  void semicolonsInQuotesAndCommentsEndNothing() {
    String script = "-- it's; first\nSELECT 'a;''b' AS \"c;\";;\n/* ;\n */ VALUES 1 /* ; */\n";
    assertThat(SqlScript.split(script))
        .containsExactly(
            new Statement("SELECT 'a;''b' AS \"c;\"", 2), new Statement("VALUES 1 /* ; */", 4));
  }
}
