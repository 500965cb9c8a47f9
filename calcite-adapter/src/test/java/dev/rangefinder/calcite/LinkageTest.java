package dev.rangefinder.calcite;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.TypeToken;
import com.tngtech.archunit.core.domain.AccessTarget;
import com.tngtech.archunit.core.domain.AccessTarget.CodeUnitAccessTarget;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaConstructor;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * On an older Calcite or JTS, this finds what the adapter would miss there, even in code that no
 * other test runs.
 */
class LinkageTest {
  @Test
  void everyMemberThatTheAdapterUsesExists() {
    List<JavaAccess<?>> accesses =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("dev.rangefinder")
                .stream()
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(
                    access ->
                        access
                            .getTargetOwner()
                            .getName()
                            .matches("(org|dev\\.rangefinder\\.calcite)\\..*"))
                .toList();
    assertThat(accesses).isNotEmpty();
    assertThat(
            accesses.stream()
                .filter(access -> !exists(access.getTarget()))
                .map(JavaAccess::getDescription))
        .isEmpty();
  }

  private static boolean exists(AccessTarget target) {
    Class<?> owner = target.getOwner().reflect();
    Stream<Class<?>> declarers =
        Stream.concat(TypeToken.of(owner).getTypes().rawTypes().stream(), Stream.of(Object.class));
    if (!(target instanceof CodeUnitAccessTarget call)) {
      return declarers
          .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
          .anyMatch(field -> field.getName().equals(target.getName()));
    }
    Object[] parameters = call.getRawParameterTypes().stream().map(JavaClass::reflect).toArray();
    if (call.getName().equals(JavaConstructor.CONSTRUCTOR_NAME)) {
      return Arrays.stream(owner.getDeclaredConstructors())
          .anyMatch(constructor -> Arrays.equals(constructor.getParameterTypes(), parameters));
    }
    return declarers
        .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
        .anyMatch(
            method ->
                method.getName().equals(call.getName())
                    && Arrays.equals(method.getParameterTypes(), parameters)
                    && call.getRawReturnType().isEquivalentTo(method.getReturnType()));
  }
}
