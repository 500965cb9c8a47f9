package dev.rangefinder.calcite.internal.order;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Collections2;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.junit.jupiter.api.Test;

/** The search alone, on row counts that each test makes up. */
class JoinOrderTest {
  private record Edge(String one, SqlOperator operator, String other, double selectivity) {}

  private final SchemaPlus schema = Frameworks.createRootSchema(false);
  private final Map<String, Double> sizes = new HashMap<>();
  private final List<Edge> edges = new ArrayList<>();
  private int joinsEstimated;

  @Test
  void findsABushyTreeHoweverTheTablesAreWritten() {
    List.of("a", "b", "c", "d").forEach(name -> table(name, 1000));
    equal("a", "b", 1e-5);
    equal("b", "c", 0.1);
    equal("c", "d", 2e-5);
    for (List<String> written : Collections2.permutations(List.of("a", "b", "c", "d"))) {
      assertThat(shape(ordered(written))).isEqualTo("((d c) (b a))");
    }
  }

  @Test
  void usesACrossProductOnlyWhereItIsCheaper() {
    table("fact", 1e6);
    table("x", 3);
    table("y", 2);
    equal("fact", "x", 0.01);
    equal("fact", "y", 0.01);
    assertThat(shape(ordered(List.of("x", "fact", "y")))).isEqualTo("(fact (x y))");

    table("x", 300_000);
    assertThat(shape(ordered(List.of("x", "y", "fact")))).isEqualTo("(x (fact y))");
  }

  @Test
  void chargesANestedLoopForItsComparisons() {
    table("a", 10_000);
    table("b", 9_000);
    table("c", 100);
    edges.add(new Edge("a", SqlStdOperatorTable.NOT_EQUALS, "b", 1e-7));
    equal("b", "c", 1e-4);
    // Joining a and b first gives 9 rows against 90, but takes 90 million comparisons.
    assertThat(shape(ordered(List.of("a", "b", "c")))).isEqualTo("(a (b c))");
  }

  @Test
  void chargesARangeJoinOnlyForThePairsThatItFinds() {
    table("a", 10_000);
    table("b", 9_000);
    table("c", 100);
    edges.add(new Edge("a", SqlStdOperatorTable.LESS_THAN, "b", 1e-7));
    equal("b", "c", 1e-4);
    assertThat(shape(ordered(List.of("a", "b", "c")))).isEqualTo("(c (a b))");
  }

  @Test
  void crossesNoLargeTablesForTheSakeOfWeakRanges() {
    table("hub", 200_000);
    table("a", 5000);
    table("b", 10_000);
    edges.add(new Edge("hub", SqlStdOperatorTable.LESS_THAN, "a", 0.25));
    edges.add(new Edge("hub", SqlStdOperatorTable.LESS_THAN, "b", 0.25));

    assertThat(shape(ordered(List.of("a", "b", "hub")))).isEqualTo("((hub a) b)");
  }

  @Test
  void matchesTheBestOfAllConnectedTrees() {
    Random random = new Random(5);
    for (int round = 0; round < 20; round++) {
      List<String> names = randomTree(random, 3 + random.nextInt(5));
      assertThat(joinedRows(ordered(names)))
          .isLessThanOrEqualTo(leastJoinedRows(Set.copyOf(names)) * (1 + 1e-9));
    }
  }

  @Test
  void ordersTwentyTablesFromFewEstimates() {
    List<String> names = randomTree(new Random(7), 20);
    RelNode plan = ordered(names);
    assertThat(tablesOf(plan)).containsExactlyInAnyOrderElementsOf(names);
    assertThat(RelOptUtil.toString(plan)).doesNotContain("condition=[true]");
    assertThat(joinsEstimated).isLessThan(20 * 20);
  }

  @Test
  void ordersEachSideOfAnOuterJoinApart() {
    table("a", 1);
    table("b", 100);
    table("c", 1000);
    table("d", 10);
    RelBuilder builder = builder();
    builder.scan("a").scan("b").scan("c");
    builder.join(
        JoinRelType.INNER, builder.equals(builder.field(2, 0, "b"), builder.field(2, 1, "c")));
    builder.join(
        JoinRelType.LEFT, builder.equals(builder.field(2, 0, "a"), builder.field(2, 1, "b")));
    builder.scan("d");
    builder.join(
        JoinRelType.INNER, builder.equals(builder.field(2, 0, "c"), builder.field(2, 1, "d")));
    assertThat(shape(JoinOrder.FOR_OUR_OPERATORS.choose(builder.build())))
        .isEqualTo("((a left (c b)) d)");
  }

  private List<String> randomTree(Random random, int tables) {
    edges.clear();
    List<String> names = new ArrayList<>();
    for (int i = 0; i < tables; i++) {
      names.add("t" + i);
      table("t" + i, Math.pow(10, 1 + 4 * random.nextDouble()));
      if (i > 0) {
        equal("t" + i, "t" + random.nextInt(i), Math.pow(10, -1 - 3 * random.nextDouble()));
      }
    }
    return names;
  }

  private void table(String name, double rows) {
    sizes.put(name, rows);
    schema.add(
        name,
        new AbstractTable() {
          @Override
          public RelDataType getRowType(RelDataTypeFactory types) {
            return types.builder().add(name, SqlTypeName.INTEGER).build();
          }
        });
  }

  private void equal(String one, String other, double selectivity) {
    edges.add(new Edge(one, SqlStdOperatorTable.EQUALS, other, selectivity));
  }

  private RelNode ordered(List<String> written) {
    RelBuilder builder = builder().scan(written.get(0));
    written.stream().skip(1).forEach(name -> builder.scan(name).join(JoinRelType.INNER));
    List<RexNode> conjuncts = new ArrayList<>();
    for (Edge edge : edges) {
      conjuncts.add(
          builder.call(edge.operator, builder.field(edge.one), builder.field(edge.other)));
    }
    RelNode plan = builder.filter(conjuncts).build();
    RelNode ordered = JoinOrder.FOR_OUR_OPERATORS.choose(plan);
    assertThat(ordered.getRowType()).isEqualTo(plan.getRowType());
    return ordered;
  }

  private RelBuilder builder() {
    RelBuilder builder =
        RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(schema).build());
    builder
        .getCluster()
        .setMetadataQuerySupplier(
            () ->
                new RelMetadataQuery() {
                  @Override
                  public Double getRowCount(RelNode node) {
                    joinsEstimated += node instanceof Join ? 1 : 0;
                    return rows(tablesOf(node));
                  }
                });
    builder.getCluster().invalidateMetadataQuery();
    return builder;
  }

  private double rows(Set<String> tables) {
    double rows = tables.stream().mapToDouble(sizes::get).reduce(1, (a, b) -> a * b);
    return edgesWithin(tables).stream()
        .mapToDouble(Edge::selectivity)
        .reduce(rows, (a, b) -> a * b);
  }

  private List<Edge> edgesWithin(Set<String> tables) {
    return edges.stream()
        .filter(edge -> tables.contains(edge.one) && tables.contains(edge.other))
        .toList();
  }

  private double leastJoinedRows(Set<String> tables) {
    if (tables.size() == 1) {
      return 0;
    }
    double least = Double.POSITIVE_INFINITY;
    for (Set<String> part : Sets.powerSet(tables)) {
      Set<String> rest = Set.copyOf(Sets.difference(tables, part));
      if (isConnected(part) && isConnected(rest)) {
        least = Math.min(least, leastJoinedRows(part) + leastJoinedRows(rest));
      }
    }
    return least + rows(tables);
  }

  private boolean isConnected(Set<String> partOfTree) {
    return edgesWithin(partOfTree).size() == partOfTree.size() - 1;
  }

  private double joinedRows(RelNode node) {
    return (node instanceof Join ? rows(tablesOf(node)) : 0)
        + node.getInputs().stream().mapToDouble(this::joinedRows).sum();
  }

  private static Set<String> tablesOf(RelNode node) {
    return RelOptUtil.findAllTables(node).stream()
        .map(table -> table.getQualifiedName().get(0))
        .collect(Collectors.toSet());
  }

  private static String shape(RelNode node) {
    if (node instanceof Join join) {
      String type =
          join.getJoinType() == JoinRelType.INNER ? " " : " " + join.getJoinType().lowerName + " ";
      return "(" + shape(join.getLeft()) + type + shape(join.getRight()) + ")";
    }
    return node instanceof TableScan ? tablesOf(node).iterator().next() : shape(node.getInput(0));
  }
}
