package dev.rangefinder.internal.summary;

import dev.rangefinder.synopsis.SynopsisKind;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds kinds of synopsis by name. */
public final class Kinds {
  /** The name for the kind that Rangefinder thinks best. */
  public static final String AUTO = "auto";

  private static final Logger LOG = LoggerFactory.getLogger(Kinds.class);
  private static final String BEST = "clusters";

  /** A broken service file may fail at every step, so the search gives up. */
  private static final int MAX_LOAD_FAULTS = 16;

  private Kinds() {}

  /** The names that users may give, {@link #AUTO} first. */
  public static List<String> names() {
    return Stream.concat(Stream.of(AUTO), load().keySet().stream()).toList();
  }

  /** Returns a kind, or fails with the names that exist. */
  public static SynopsisKind named(String name) {
    Map<String, SynopsisKind> kinds = load();
    String key = name.toLowerCase(Locale.ROOT);
    SynopsisKind kind = kinds.get(key.equals(AUTO) ? BEST : key);
    if (kind == null) {
      throw new IllegalArgumentException(
          "there is no synopsis named '" + name + "'; the kinds are " + String.join(", ", names()));
    }
    return kind;
  }

  private static Map<String, SynopsisKind> load() {
    Map<String, SynopsisKind> kinds = new TreeMap<>();
    // Our own loader has the built-in kinds; the thread's may have a user's.
    addAll(ServiceLoader.load(SynopsisKind.class, Kinds.class.getClassLoader()), kinds);
    if (sharesOurInterface(Thread.currentThread().getContextClassLoader())) {
      addAll(ServiceLoader.load(SynopsisKind.class), kinds);
    }
    return kinds;
  }

  /** An engine may load the plugin twice, and the other copy's kinds are of no use to this one. */
  private static boolean sharesOurInterface(@Nullable ClassLoader loader) {
    try {
      return Class.forName(SynopsisKind.class.getName(), false, loader) == SynopsisKind.class;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  private static void addAll(ServiceLoader<SynopsisKind> loader, Map<String, SynopsisKind> kinds) {
    Iterator<SynopsisKind> found = loader.iterator();
    for (int faults = 0; faults < MAX_LOAD_FAULTS; ) {
      try {
        if (!found.hasNext()) {
          return;
        }
        SynopsisKind kind = found.next();
        kinds.putIfAbsent(kind.name().toLowerCase(Locale.ROOT), kind);
      } catch (ServiceConfigurationError e) {
        LOG.warn("A kind of synopsis cannot be loaded: {}", e.getMessage());
        faults++;
      }
    }
  }
}
