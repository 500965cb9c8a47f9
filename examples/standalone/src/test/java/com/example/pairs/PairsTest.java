package com.example.pairs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.junit.jupiter.api.Test;

/** Public, because Calcite's generated code reads the classes inside it. */
public class PairsTest {
  /** A row. */
  public static final class Sale {
    public final String country;
    public final String currency;

    Sale(int number) {
      country = number % 10 == 0 ? "JP" : "FR";
      currency = number % 10 == 0 ? "JPY" : "EUR";
    }
  }

  /** A schema. */
  public static final class Shop {
    public final Sale[] sales = IntStream.range(0, 1000).mapToObj(Sale::new).toArray(Sale[]::new);
  }

  @Test
  void calciteEstimatesFromTheAddedKind() {
    SchemaPlus shop =
        Frameworks.createRootSchema(true).add("shop", new ReflectiveSchema(new Shop()));
    Rangefinder rangefinder = Rangefinder.of(StatisticsCatalog.inMemory());
    rangefinder.analyze(shop, "sales", Analyzer.create().kind("pairs"));

    RelBuilder sql = RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(shop).build());
    rangefinder.install(sql.getCluster());
    RelNode plan =
        sql.scan("sales")
            .filter(
                sql.equals(sql.field("country"), sql.literal("JP")),
                sql.equals(sql.field("currency"), sql.literal("JPY")))
            .build();

    // The columns' own histograms would give a tenth of a tenth.
    assertEquals(100, sql.getCluster().getMetadataQuery().getRowCount(plan), 0.5);
    assertTrue(rangefinder.source(plan).startsWith("pairs("), rangefinder.source(plan));
  }
}
