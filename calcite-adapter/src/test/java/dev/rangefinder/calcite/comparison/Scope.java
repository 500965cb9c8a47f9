package dev.rangefinder.calcite.comparison;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The values that a part of a statement can name. There is always a whole number among them. */
record Scope(List<Value> values) {
  /** An expression over the columns of the table with some alias. */
  record Value(String alias, Kind kind, String sql) {}

  /** The values of a stored table. One that is listed twice is drawn twice as often. */
  static Scope ofTable(String alias, Backend backend) {
    String shape = backend.hasGeometryColumns() ? "@.g" : "ST_GeomFromText(@.wkt)";
    String point = "ST_Point(@.x, @.y)";
    List<Value> values = new ArrayList<>();
    BiConsumer<Kind, List<String>> add =
        (kind, all) ->
            all.forEach(sql -> values.add(new Value(alias, kind, sql.replace("@", alias))));
    add.accept(Kind.INT, List.of("@.id", "@.k"));
    add.accept(Kind.NUMBER, List.of("@.k", "@.big", "@.price", "@.price", "@.weight", "@.r"));
    add.accept(Kind.DOUBLE, List.of("@.r"));
    add.accept(Kind.TEXT, List.of("@.name"));
    add.accept(Kind.TAG, List.of("@.tag"));
    add.accept(Kind.GEOM, List.of(shape, shape, shape, point));
    add.accept(Kind.RISKY_INT, List.of("(6 / @.z)", "CAST(@.digits AS INTEGER)"));
    add.accept(Kind.RISKY_GEOM, List.of("ST_GeomFromText(@.note)"));
    add.accept(
        Kind.GUARD,
        List.of(
            "@.z <> 0",
            "@.digits <> 'n/a'",
            "MOD(@.id, 5) < 4",
            "ST_Within(" + point + ", ST_MakeEnvelope(0, 0, 9, 9))",
            "ST_Intersects(" + shape + ", ST_MakeEnvelope(0, 0, 9, 9))"));
    return new Scope(values);
  }

  /** The values of a derived table, whose columns are {@code c0}, {@code c1} and so on. */
  static Scope ofQuery(String alias, List<Kind> kinds) {
    return new Scope(
        IntStream.range(0, kinds.size())
            .mapToObj(i -> new Value(alias, kinds.get(i), alias + ".c" + i))
            .toList());
  }

  /** The alias of the first table. */
  String alias() {
    return values.get(0).alias();
  }

  Scope plus(Scope other) {
    return new Scope(Stream.concat(values.stream(), other.values.stream()).toList());
  }

  /** Narrows to one stored table, if there is any. */
  Optional<Scope> oneTable(Dice dice) {
    List<Value> guards = of(Kind.GUARD);
    if (guards.isEmpty()) {
      return Optional.empty();
    }
    String alias = dice.pick(guards).alias();
    return Optional.of(new Scope(values.stream().filter(v -> v.alias().equals(alias)).toList()));
  }

  /** Draws a value, or makes one from another kind if there is none. */
  String draw(Kind kind, Dice dice) {
    List<Value> fitting = of(kind);
    if (!fitting.isEmpty()) {
      return dice.pick(fitting).sql();
    }
    return switch (kind) {
      case NUMBER -> draw(Kind.INT, dice);
      case DOUBLE -> "CAST(%s AS DOUBLE PRECISION)".formatted(draw(Kind.INT, dice));
      case TIME ->
          "(TIMESTAMP '2024-02-28 22:00:00' + %s * INTERVAL '1' HOUR)"
              .formatted(draw(Kind.INT, dice));
      case TAG -> draw(Kind.TEXT, dice);
      case TEXT -> "CAST(%s AS VARCHAR(20))".formatted(draw(Kind.INT, dice));
      case GEOM -> "ST_Point(%s, %s)".formatted(draw(Kind.INT, dice), draw(Kind.INT, dice));
      default -> throw new IllegalArgumentException("No " + kind + " in " + values);
    };
  }

  private List<Value> of(Kind kind) {
    return values.stream().filter(value -> value.kind() == kind).toList();
  }
}
