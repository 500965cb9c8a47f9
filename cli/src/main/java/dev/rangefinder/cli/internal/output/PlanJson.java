package dev.rangefinder.cli.internal.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangefinder.calcite.internal.explain.Explanation;
import dev.rangefinder.calcite.internal.explain.PlanNode;

/** A plan as one line of JSON. Scripts rely on these keys. */
public final class PlanJson {
  private PlanJson() {}

  /** Returns the root node, with the times if the plan was run. */
  public static String of(Explanation explanation) {
    ObjectNode root = of(explanation.root());
    Explanation.Times times = explanation.times();
    if (times != null) {
      root.put("planMillis", times.planMillis()).put("runMillis", times.runMillis());
    }
    return root.toString();
  }

  private static ObjectNode of(PlanNode node) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("op", node.op());
    if (node.table() != null) {
      json.put("table", node.table());
    }
    json.put("rows", node.rows()).put("source", node.source());
    if (node.actualRows() != null) {
      json.put("actualRows", node.actualRows().count());
    }
    ArrayNode inputs = json.putArray("inputs");
    node.inputs().forEach(input -> inputs.add(of(input)));
    return json;
  }
}
