package dev.rangefinder.cli.internal.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.calcite.explain.PlanNode;

/** A plan as one line of JSON. Scripts rely on these keys. */
public final class PlanJson {
  private PlanJson() {}

  /** Returns the root node, with the times if the plan was run. */
  public static String of(Explanation explanation) {
    ObjectNode root = of(explanation.root());
    explanation.planTime().ifPresent(time -> root.put("planMillis", time.toNanos() / 1e6));
    explanation.runTime().ifPresent(time -> root.put("runMillis", time.toNanos() / 1e6));
    return root.toString();
  }

  private static ObjectNode of(PlanNode node) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("op", node.operator());
    node.table().ifPresent(table -> json.put("table", table));
    json.put("rows", node.estimatedRows()).put("source", node.source());
    node.actualRows().ifPresent(rows -> json.put("actualRows", rows));
    ArrayNode inputs = json.putArray("inputs");
    node.inputs().forEach(input -> inputs.add(of(input)));
    return json;
  }
}
