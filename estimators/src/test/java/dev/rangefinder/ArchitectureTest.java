package dev.rangefinder;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.rangefinder");

  /** The public {@code EulerHistogram} is a face of its kind. */
  private static final String[] KINDS = {
    "dev.rangefinder.internal.kind..", "dev.rangefinder.euler"
  };

  private static final String TOOLKIT = "dev.rangefinder.internal.toolkit..";

  @Test
  void packagesFormNoCycles() {
    slices().matching("dev.rangefinder.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theCoreKnowsNoKind() {
    noClasses()
        .that()
        .resideOutsideOfPackages(KINDS)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(KINDS)
        .check(PRODUCT);
  }

  @Test
  void noKindKnowsAnother() {
    slices()
        .matching("dev.rangefinder.internal.kind.(*)..")
        .should()
        .notDependOnEachOther()
        .check(PRODUCT);
  }

  @Test
  void kindsAndTheToolkitUseNothingInternalToTheCore() {
    var outsideCore = resideInAnyPackage(KINDS).or(resideInAnyPackage(TOOLKIT));
    noClasses()
        .that(outsideCore)
        .should()
        .dependOnClassesThat(resideInAnyPackage("dev.rangefinder.internal..").and(not(outsideCore)))
        .check(PRODUCT);
  }
}
