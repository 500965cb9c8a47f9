package dev.rangefinder.calcite.comparison;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Makes one statement, and holds what its parts share. */
final class Generator {
  final Dice dice;
  final Templates templates;
  final Queries queries = new Queries(this);
  final FromClauses fromClauses = new FromClauses(this);
  final Subqueries subqueries = new Subqueries(this);
  final Guards guards = new Guards(this);
  final NearestQueries neighbours = new NearestQueries(this);

  private final Backend backend;
  private final Map<String, String> schemaByTable = new HashMap<>();
  private final List<String> commonTables = new ArrayList<>();
  private boolean isWrite;
  private int aliases;

  /** How many more tables the statement should name. This bounds its depth and planning time. */
  private int room;

  Generator(Dice dice, Dataset dataset) {
    this.dice = dice;
    this.backend = dataset.backend();
    this.templates = new Templates(dice, dataset.hasCollections());
  }

  Sql statement() {
    room = dice.pick(List.of(1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 5));
    isWrite = dice.oneIn(backend.isMixed() ? 20 : 8);
    if (isWrite) {
      return new Writes(this).any();
    }
    // Calcite sends RAND() to PostgreSQL, which has no such function.
    boolean isRandom = dice.oneIn(backend.needsServer() ? 40 : 10);
    Sql query = isRandom ? new RandomFunctions(this).any() : queries.outermost();
    String with = commonTables.isEmpty() ? "" : "WITH " + String.join(", ", commonTables) + " ";
    return new Sql(with + query.text(), query.isOrdered(), null);
  }

  Backend backend() {
    return backend;
  }

  int room() {
    return Math.max(room, 0);
  }

  /** Makes a part while some of the room is kept for later parts. */
  <T> T keeping(int tables, Supplier<T> part) {
    room -= tables;
    T made = part.get();
    room += tables;
    return made;
  }

  String alias() {
    return "t" + ++aliases;
  }

  Relation table() {
    return table(dice.oneIn(40) ? Dataset.EMPTY : dice.pick(Dataset.ORDINARY_TABLES));
  }

  Relation table(String name) {
    room--;
    String alias = alias();
    return new Relation(qualified(name) + " " + alias, Scope.ofTable(alias, backend));
  }

  /** A table stays in one place throughout a statement, so that a write can read its target. */
  String qualified(String name) {
    if (!schemaByTable.containsKey(name)) {
      boolean hasOther = schemaByTable.size() == 1;
      boolean mixesIn = hasOther ? schemaByTable.containsValue("db") : dice.oneIn(2);
      boolean isInMemory = backend == Backend.MEMORY || (backend.isMixed() && mixesIn);
      schemaByTable.put(name, isInMemory ? "mem" : "db");
    }
    return schemaByTable.get(name) + "." + name;
  }

  /** Makes an uncorrelated query fit for a FROM clause, in place or as a common table. */
  String nest(String query) {
    if (isWrite || !dice.oneIn(3)) {
      return "(" + query + ")";
    }
    String name = "w" + commonTables.size();
    commonTables.add(name + " AS (" + query + ")");
    return name;
  }

  /** Names rows that are made elsewhere, which take room as a table does. */
  Relation reused(String rows, List<Kind> kinds) {
    room--;
    return derived(rows, kinds);
  }

  Relation derived(String nested, List<Kind> kinds) {
    String alias = alias();
    return new Relation(nested + " " + alias, Scope.ofQuery(alias, kinds));
  }
}
