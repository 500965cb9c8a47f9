package dev.rangefinder.contract;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class PublishedSurfaceTest {
  private static final JavaClasses CONTRACT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackagesOf(SynopsisKindContract.class);

  @Test
  void usesOnlyThePublicApi() {
    noClasses().should().dependOnClassesThat().resideInAPackage("..internal..").check(CONTRACT);
  }

  @Test
  void publishesOnlyTheContractAndItsLaws() {
    assertThat(CONTRACT)
        .filteredOn(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
        .extracting(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder("SynopsisKindContract", "Law");
  }
}
