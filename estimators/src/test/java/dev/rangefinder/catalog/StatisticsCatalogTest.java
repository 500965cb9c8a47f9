package dev.rangefinder.catalog;

import static dev.rangefinder.catalog.Entries.TABLE;
import static dev.rangefinder.catalog.Entries.tagIn;
import static dev.rangefinder.catalog.Entries.tagged;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What both catalogs promise. */
@ParameterizedClass
@ValueSource(strings = {"memory", "folder"})
class StatisticsCatalogTest {
  @Parameter String home;
  private StatisticsCatalog catalog;

  @BeforeEach
  void open(@TempDir Path folder) {
    catalog =
        home.equals("memory")
            ? StatisticsCatalog.inMemory()
            : StatisticsCatalog.inFolder(folder.resolve("not/yet/there"));
  }

  @Test
  void startsEmpty() {
    assertThat(catalog.get(TABLE)).isEmpty();
    assertThat(catalog.entries()).isEmpty();
    assertThat(catalog.remove(TABLE)).isFalse();
  }

  @Test
  void keepsTheLastEntryOfEachTable() {
    CatalogEntry last = tagged("last");
    CatalogEntry other = Entries.of(List.of("other"), "");
    catalog.put(tagged("first"));
    catalog.put(other);
    catalog.put(last);
    assertThat(catalog.get(TABLE)).containsSame(last);
    assertThat(catalog.entries()).containsExactlyInAnyOrder(last, other);
  }

  @Test
  void replacesOnlyWhatWasExpected() {
    catalog.put(tagged("first"));
    CatalogEntry first = catalog.get(TABLE).orElseThrow();
    assertThat(catalog.replace(first, tagged("second"))).isTrue();
    assertThat(catalog.replace(first, tagged("late"))).isFalse();
    assertThat(tagIn(catalog)).isEqualTo("second");
  }

  @Test
  void aRemovedEntryIsNotBroughtBackByAReplacement() {
    catalog.put(tagged("first"));
    assertThat(catalog.remove(TABLE)).isTrue();
    assertThat(catalog.replace(tagged("first"), tagged("late"))).isFalse();
    assertThat(catalog.get(TABLE)).isEmpty();
  }
}
