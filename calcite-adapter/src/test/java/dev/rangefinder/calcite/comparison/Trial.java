package dev.rangefinder.calcite.comparison;

import com.google.common.base.Throwables;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** One seed's statement, run and judged. */
final class Trial {
  /** Planning is slow if it takes this long, and {@link #SLOW_FACTOR} times as long as stock's. */
  private static final Duration SLOW = Duration.ofSeconds(1);

  private static final int SLOW_FACTOR = 4;

  private final long seed;
  private final Bench bench;
  private final Backend backend;
  private final Setting setting;
  private final Sql sql;
  private final Outcome ours;
  private final Map<String, Outcome> answers = new LinkedHashMap<>();
  private final TrialResult verdict;
  private Outcome stock;
  private boolean stockStaysInDatabase;

  /** With {@code alwaysRunsStock}, stock runs even where it cannot decide whether we pass. */
  Trial(long seed, Bench bench, boolean alwaysRunsStock) throws SQLException {
    this.seed = seed;
    this.bench = bench;
    this.backend = bench.dataset().backend();
    Dice dice = new Dice(seed, backend);
    this.setting = Setting.draw(dice);
    this.sql = new Generator(dice, bench.dataset()).statement();
    this.ours = bench.runOurs(sql, setting);
    this.stockStaysInDatabase = sql.usesWords() || sql.isWrite();
    if (alwaysRunsStock) {
      stock();
    }
    this.verdict = judge();
  }

  TrialResult verdict() {
    return verdict;
  }

  boolean hasResult() {
    return ours.hasResult();
  }

  private TrialResult judge() throws SQLException {
    TrialResult first = ours.ran() ? judgeResult() : judgeError();
    if (!first.isFailure() || !backend.isPostgis() || stockStaysInDatabase) {
      return first;
    }
    // The copy in memory spares stock the faults of its own JDBC adapter, which we may share.
    Outcome inMemory = stock;
    stockStaysInDatabase = true;
    stock = null;
    TrialResult second = judge();
    if (!second.isFailure()) {
      return second;
    }
    stockStaysInDatabase = false;
    stock = inMemory;
    return first;
  }

  private TrialResult judgeResult() throws SQLException {
    if (matchesDatabase(ours)) {
      return stock == null || matches(ours, stock)
          ? TrialResult.SAME_AS_DATABASE
          : TrialResult.BETTER_THAN_STOCK;
    }
    if (!matches(ours, stock()) && matchesStockWithoutMerging()) {
      return TrialResult.BETTER_THAN_STOCK;
    }
    if (matches(ours, stock)) {
      if (!hasAnswer()) {
        return TrialResult.SAME_AS_STOCK;
      }
      // Words that are compared partly in memory have no one right order.
      boolean hasOneAnswer = !(backend.isMixed() && sql.usesWords());
      return sql.isWrite() && hasOneAnswer
          ? TrialResult.WRONG_WRITE_LIKE_STOCK
          : TrialResult.DIFFERS_LIKE_STOCK;
    }
    if (!hasAnswer() && !stock.ran()) {
      return stock.isTimedOut() ? TrialResult.STOCK_TIMES_OUT : TrialResult.NO_REFERENCE;
    }
    // Stock rounds PostgreSQL's bare numeric, and loses equal rows in a nested full join.
    boolean isStockBlind =
        !stock.ran() || sql.text().contains(".weight") || sql.text().contains("FULL JOIN");
    // It also merges the inputs of a union in two orders at once.
    boolean mergesWords = sql.text().matches("(?s).* UNION .* ORDER BY .*");
    if ((isStockBlind || mergesWords) && sql.usesWords() && matchesBinaryCopy(ours)) {
      // Words on two sides of a function that only Java has are compared in Java.
      return TrialResult.BETTER_THAN_STOCK;
    }
    if (isStockBlind
        && !sql.isWrite()
        && matches(ours, bench.runStockInMemory(sql.withoutCoin()))) {
      return hasAnswer() ? TrialResult.DIFFERS_LIKE_STOCK : TrialResult.SAME_AS_STOCK;
    }
    if (!stock.ran() && !sql.isWrite() && matchesStockOnHarmlessValues()) {
      return TrialResult.DIFFERS_LIKE_STOCK;
    }
    if (sql.isWrite()) {
      return TrialResult.WRONG_WRITE;
    }
    if (sql.tossesCoin() && stockMisplacesCoin()) {
      return TrialResult.DIFFERS_LIKE_STOCK;
    }
    return stock.ran() && !isStockWrong()
        ? TrialResult.WRONG_ROWS
        : TrialResult.WRONG_ROWS_STOCK_BAD_TOO;
  }

  private TrialResult judgeError() throws SQLException {
    boolean isWriteError = sql.isWrite() && !ours.isTimedOut();
    if (isWriteError && !ours.table().equals(bench.original(sql.targetName()))) {
      return TrialResult.WRONG_WRITE;
    }
    if (ours.isTimedOut() && stock().planning().multipliedBy(2).compareTo(ours.planning()) > 0) {
      // Over a database we plan for as long as stock does, which here is close to the bound.
      return TrialResult.STOCK_TIMES_OUT;
    }
    if (stock().ran() && !isStockWrong()) {
      // So far stock has run without the coin.
      if (!sql.tossesCoin() || runStock(sql).ran()) {
        return ours.isTimedOut() ? TrialResult.TIMES_OUT : TrialResult.THROWS;
      }
      return TrialResult.BOTH_THROW;
    }
    if (isWriteError && ours.hasNoNamedCause()) {
      return TrialResult.UNCLEAR_WRITE_ERROR;
    }
    if (stock.ran()) {
      return TrialResult.THROWS_WHERE_STOCK_IS_WRONG;
    }
    return stock.isTimedOut() ? TrialResult.STOCK_TIMES_OUT : TrialResult.BOTH_THROW;
  }

  /** References run without the coin, and so give all the rows that may be kept. */
  private boolean matches(Outcome outcome, Outcome reference) {
    return sql.tossesCoin() ? outcome.isPartOf(reference) : outcome.isSameAs(reference);
  }

  /** Stock's merge joins lose rows that a database has sorted in another order than Java's. */
  private boolean matchesStockWithoutMerging() throws SQLException {
    return sql.usesWords()
        && matches(ours, bench.runStockWithoutMerging(sql.withoutCoin(), stockStaysInDatabase));
  }

  /** If no row that throws reaches our result, stock must agree once such values count as NULL. */
  private boolean matchesStockOnHarmlessValues() throws SQLException {
    Sql harmless =
        sql.withoutCoin()
            .replace("\\((\\w+\\.(note|digits))(?=\\)| AS INTEGER)", "(NULLIF($1, 'n/a')")
            .replace("\\(6 / (\\w+\\.\\w+)\\)", "(6 / NULLIF($1, 0))");
    return matches(ours, runStock(harmless))
        || matches(ours, bench.runStockWithoutMerging(harmless, stockStaysInDatabase))
        || matches(ours, bench.runStockInMemory(harmless));
  }

  /** A misplaced coin can go unnoticed in one toss. */
  private boolean stockMisplacesCoin() throws SQLException {
    for (int toss = 0; toss < 5; toss++) {
      Outcome tossed = runStock(sql);
      if (tossed.ran() && stock.ran() && !tossed.isPartOf(stock)) {
        return true;
      }
    }
    return false;
  }

  private boolean isStockWrong() throws SQLException {
    return !matchesDatabase(stock) && hasAnswer();
  }

  /**
   * Asks the backend's database, and then the binary copies if they must agree with it or may stand
   * for tables in memory. They run what the first cannot, such as windows in HSQLDB.
   */
  private boolean matchesDatabase(Outcome outcome) throws SQLException {
    Optional<Database> home = bench.home();
    if (home.isPresent() && matches(outcome, answer(home.get()))) {
      return true;
    }
    if (home.isPresent() && sql.usesWords() && (!backend.isMixed() || stock().ran())) {
      return false;
    }
    return matchesBinaryCopy(outcome);
  }

  private boolean matchesBinaryCopy(Outcome outcome) throws SQLException {
    return (PostgresServer.isPresent() && matches(outcome, answer(bench.binaryCopy(true))))
        || matches(outcome, answer(bench.binaryCopy(false)));
  }

  private Outcome answer(Database database) {
    return answers.computeIfAbsent(
        database.toString(), name -> bench.runIn(database, sql.withoutCoin()));
  }

  private boolean hasAnswer() {
    return answers.values().stream().anyMatch(Outcome::ran);
  }

  private Outcome stock() throws SQLException {
    if (stock == null) {
      stock = runStock(sql.withoutCoin());
    }
    return stock;
  }

  private Outcome runStock(Sql statement) throws SQLException {
    return bench.runStock(statement, stockStaysInDatabase);
  }

  /** Describes slow planning. It is timed twice, since the first time may load classes. */
  Optional<String> slowness() throws SQLException {
    if (ours.planning().compareTo(SLOW) < 0) {
      return Optional.empty();
    }
    Duration again = ours.isTimedOut() ? ours.planning() : bench.runOurs(sql, setting).planning();
    if (again.compareTo(SLOW) < 0
        || !stock().ran()
        || again.compareTo(stock.planning().multipliedBy(SLOW_FACTOR)) < 0) {
      return Optional.empty();
    }
    return Optional.of(
        "SLOW %s: %d ms against %d ms%n  %s"
            .formatted(label(), again.toMillis(), stock.planning().toMillis(), sql));
  }

  String plans() throws SQLException {
    Sql explain = Sql.query("EXPLAIN PLAN FOR " + sql.text());
    return "Our plan:%n%s%nStock's plan:%n%s"
            .formatted(plan(bench.runOurs(explain, setting)), plan(runStock(explain)))
        + (ours.ran() ? "" : "\n" + Throwables.getStackTraceAsString(ours.root()));
  }

  private static String plan(Outcome explained) {
    return explained.ran() ? explained.rows().get(0) : explained.summary(explained);
  }

  private String label() {
    return "seed %d %s (%s)".formatted(seed, backend, setting);
  }

  @Override
  public String toString() {
    Map<String, Outcome> others = new LinkedHashMap<>();
    if (stock != null) {
      others.put("stock", stock);
    }
    others.putAll(answers);
    Outcome reference = others.values().stream().filter(Outcome::ran).findFirst().orElse(ours);
    StringBuilder text = new StringBuilder(verdict + " " + label() + "\n  " + sql);
    text.append("\n  ours: ").append(ours.summary(reference));
    others.forEach((name, other) -> text.append("\n  " + name + ": " + other.summary(ours)));
    return text.toString();
  }
}
