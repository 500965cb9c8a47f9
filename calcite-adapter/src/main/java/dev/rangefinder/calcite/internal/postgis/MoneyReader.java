package dev.rangefinder.calcite.internal.postgis;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** Reads the money of a result. The driver fails on a separator of thousands. */
final class MoneyReader {
  private static final String DECIMALS = "SELECT scale(CAST(CAST(0 AS money) AS numeric))";

  private final ResultSet rows;
  private @Nullable Integer decimals;

  MoneyReader(ResultSet rows) {
    this.rows = rows;
  }

  /** Whatever symbols a locale has, PostgreSQL prints every decimal of its currency. */
  @Nullable Double read(int column) throws SQLException {
    String text = rows.getString(column);
    if (text == null) {
      return null;
    }
    BigDecimal digits = new BigDecimal(CharMatcher.inRange('0', '9').retainFrom(text));
    double amount = digits.movePointLeft(decimals()).doubleValue();
    return CharMatcher.anyOf("-(").matchesAnyOf(text) ? -amount : amount;
  }

  private int decimals() throws SQLException {
    if (decimals == null) {
      try (Statement statement = rows.getStatement().getConnection().createStatement();
          ResultSet answer = statement.executeQuery(DECIMALS)) {
        answer.next();
        decimals = answer.getInt(1);
      }
    }
    return decimals;
  }
}
