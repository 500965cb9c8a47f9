package dev.rangefinder.cli.internal.command;

import dev.rangefinder.cli.internal.output.DisplayText;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.statistics.Estimate;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.SQLException;
import picocli.CommandLine.Command;

@Command(
    name = "estimate",
    description = "Print each statement's estimated rows, a tab, and where the estimate came from.",
    footer = {
      "  rangefinder estimate --data examples/data \\",
      "    \"SELECT * FROM cities WHERE ST_DWithin(geom, ST_Point(-87.6, 41.9), 0.5)\""
    })
final class EstimateCommand extends StatementCommand {
  @Override
  void run(Session session, String statement, boolean first) throws SQLException {
    Estimate estimate = session.estimate(statement);
    BigDecimal rows = BigDecimal.valueOf(estimate.rows()).setScale(2, RoundingMode.HALF_UP);

    out()
        .println(
            rows.stripTrailingZeros().toPlainString()
                + "\t"
                + DisplayText.printable(estimate.source()));
  }
}
