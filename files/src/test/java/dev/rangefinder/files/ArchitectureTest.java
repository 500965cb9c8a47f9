package dev.rangefinder.files;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses MODULE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.rangefinder.files");

  @Test
  void packagesFormNoCycles() {
    slices().matching("dev.rangefinder.(**)").should().beFreeOfCycles().check(MODULE);
  }

  @Test
  void usesNoInternalsOfAnotherModule() {
    noClasses()
        .should()
        .dependOnClassesThat(
            resideInAPackage("dev.rangefinder..internal..")
                .and(not(resideInAPackage("dev.rangefinder.files.."))))
        .check(MODULE);
  }
}
