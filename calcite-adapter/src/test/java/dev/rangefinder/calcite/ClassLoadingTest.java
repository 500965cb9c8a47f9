package dev.rangefinder.calcite;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Town;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plugin as hosts load it: apart from Calcite, or shaded. */
class ClassLoadingTest {
  private final List<Path> plugin = classPath().filter(ClassLoadingTest::isOurs).toList();
  private final List<Path> calcite = classPath().filter(entry -> !isOurs(entry)).toList();

  @Test
  void thePluginWorksInAClassLoaderThatCalciteCannotSee() throws Exception {
    try (URLClassLoader parent = loader(calcite, ClassLoader.getPlatformClassLoader());
        URLClassLoader child = loader(plugin, parent)) {
      assertGuestWorks(child.loadClass(Guest.class.getName()), parent);
    }
  }

  @Test
  void thePluginWorksUnderAnotherPackageName(@TempDir Path shaded) throws Exception {
    for (Path entry : plugin) {
      if (Files.isDirectory(entry)) {
        shade(entry, shaded);
      } else {
        try (FileSystem jar = FileSystems.newFileSystem(entry)) {
          shade(jar.getPath("/"), shaded);
        }
      }
    }
    List<Path> all = Stream.concat(Stream.of(shaded), calcite.stream()).toList();
    try (URLClassLoader host = loader(all, ClassLoader.getPlatformClassLoader())) {
      assertGuestWorks(host.loadClass(relocated(Guest.class.getName())), host);
    }
  }

  /** Relocates classes and merges lists of services, as Maven's shade plugin does. */
  private static void shade(Path root, Path shaded) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = shaded.resolve(relocated(root.relativize(file).toString()));
        Files.createDirectories(copy.getParent());
        String bytes = relocated(Files.readString(file, ISO_8859_1));
        Files.writeString(
            copy, bytes, ISO_8859_1, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      }
    }
  }

  /** A name of the same length leaves a class file's offsets as they are. */
  private static String relocated(String text) {
    return text.replaceAll("dev([./\\\\])rangefinder", "com$1shadedhosts");
  }

  private static void assertGuestWorks(Class<?> guest, ClassLoader context) throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    thread.setContextClassLoader(context);
    try {
      assertThat(((Callable<?>) guest.getConstructor().newInstance()).call())
          .isEqualTo(List.of(600.0, 600.0));
    } finally {
      thread.setContextClassLoader(usual);
    }
  }

  private static Stream<Path> classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator)).map(Path::of);
  }

  private static boolean isOurs(Path entry) {
    return Files.isDirectory(entry) || entry.getFileName().toString().startsWith("rangefinder");
  }

  private static URLClassLoader loader(List<Path> entries, ClassLoader parent) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (Path entry : entries) {
      urls.add(entry.toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), parent);
  }

  /** Analyses, estimates and runs a spatial join with feedback, in whichever loader it is in. */
  public static final class Guest implements Callable<List<Double>> {
    @Override
    public List<Double> call() throws SQLException {
      Database town =
          new Database().with("stops", Town.stops()).with("districts", Town.districts());
      String sql = "SELECT t.id FROM stops t JOIN districts d ON ST_Within(t.geom, d.geom)";
      try (Connection connection =
          town.connect(
              "feedback=true;analyzeOnFirstUse=true;statisticsKind=euler++;statisticsBudget=4k")) {
        return List.of(
            (double) Database.query(connection, sql).size(),
            Database.estimate(connection, "SELECT * FROM stops"));
      }
    }
  }
}
