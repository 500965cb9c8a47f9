package dev.rangefinder.engines;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.AccessTarget.CodeUnitAccessTarget;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The plugin is compiled against a newer Guava than the engines have. */
@Tag("slow")
class GuavaLinkageTest {
  @Test
  void everyMethodThatThePluginCallsIsInTheEnginesGuava() {
    List<CodeUnitAccessTarget> called =
        new ClassFileImporter()
            .importPackages("dev.rangefinder").stream()
                .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
                .<CodeUnitAccessTarget>map(access -> access.getTarget())
                .filter(target -> target.getOwner().getName().contains("com.google.common."))
                .filter(target -> !target.getName().equals("<init>"))
                .toList();
    assertThat(called).hasSizeGreaterThan(100);
    assertThat(called).filteredOn(target -> !exists(target)).isEmpty();
  }

  private static boolean exists(CodeUnitAccessTarget target) {
    Class<?> owner = target.getOwner().reflect();
    Class<?>[] parameters =
        target.getRawParameterTypes().stream().map(JavaClass::reflect).toArray(Class<?>[]::new);
    return Stream.of(owner.getMethods(), owner.getDeclaredMethods(), Object.class.getMethods())
        .<Method>flatMap(Arrays::stream)
        .anyMatch(
            method ->
                method.getName().equals(target.getName())
                    && Arrays.equals(method.getParameterTypes(), parameters)
                    && method.getReturnType().equals(target.getRawReturnType().reflect()));
  }
}
