package dev.rangefinder.calcite.internal.lineage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.internal.metadata.RowCountHandler;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rel.metadata.RelMdRowCount;
import org.junit.jupiter.api.Test;

class DerivationTest {
  /** In a chain of providers, Calcite's own overload would otherwise win over our handler. */
  @Test
  void eachCountedNodeThatCalciteHandlesHasAnOverload() {
    List<Class<?>> counted =
        Derivation.RULES.stream()
            .filter(Derivation.NodeRule::counts)
            .<Class<?>>map(Derivation.NodeRule::type)
            .toList();
    List<Class<?>> shadowing =
        overloads(RelMdRowCount.class).stream().filter(counted::contains).toList();
    assertThat(shadowing).isNotEmpty();
    assertThat(overloads(RowCountHandler.class)).containsAll(shadowing);
  }

  private static List<Class<?>> overloads(Class<?> handler) {
    return Arrays.stream(handler.getMethods())
        .filter(method -> method.getName().equals("getRowCount"))
        .<Class<?>>map(method -> method.getParameterTypes()[0])
        .toList();
  }
}
