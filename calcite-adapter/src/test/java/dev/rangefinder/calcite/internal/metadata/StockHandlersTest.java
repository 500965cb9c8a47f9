package dev.rangefinder.calcite.internal.metadata;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.metadata.BuiltInMetadata;
import org.apache.calcite.rel.metadata.CachingRelMetadataProvider;
import org.apache.calcite.rel.metadata.ChainedRelMetadataProvider;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.ReflectiveRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMdRowCount;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.junit.jupiter.api.Test;

/** The class is public for the sake of generated code. */
public class StockHandlersTest {
  /** An engine's own handler. */
  public static class OwnRowCount extends RelMdRowCount {}

  @Test
  @SuppressWarnings("deprecation") // Frameworks still uses this wrapper.
  void aProviderThatIsWrappedForEachStatementIsCompiledOnce() {
    RelMetadataProvider wrapped =
        new CachingRelMetadataProvider(DefaultRelMetadataProvider.INSTANCE, new VolcanoPlanner());
    assertThat(StockHandlers.of(wrapped).rowCount()).isSameAs(StockHandlers.of(null).rowCount());
  }

  @Test
  void anEnginesOwnHandlerIsNotTakenForCalcites() {
    RelMetadataProvider own =
        ReflectiveRelMetadataProvider.reflectiveSource(
            new OwnRowCount(), BuiltInMetadata.RowCount.Handler.class);
    StockHandlers chained =
        StockHandlers.of(
            ChainedRelMetadataProvider.of(List.of(own, DefaultRelMetadataProvider.INSTANCE)));
    assertThat(chained.rowCount()).isNotSameAs(StockHandlers.of(null).rowCount());
    assertThat(chained.selectivity()).isSameAs(StockHandlers.of(null).selectivity());
  }
}
