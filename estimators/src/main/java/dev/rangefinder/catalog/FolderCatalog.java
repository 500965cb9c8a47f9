package dev.rangefinder.catalog;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A catalog with a file for each table. It keeps what it has read for as long as the file is
 * unchanged, and a file that it cannot use counts as absent.
 */
final class FolderCatalog implements StatisticsCatalog {
  private static final Logger LOG = LoggerFactory.getLogger(FolderCatalog.class);

  private final Path folder;
  private final Map<Path, Loaded> loaded = new ConcurrentHashMap<>();

  FolderCatalog(Path folder) {
    checkArgument(
        Files.isDirectory(folder) || !Files.exists(folder),
        "statistics cannot be kept in %s, which is not a folder",
        folder);
    this.folder = folder.toAbsolutePath();
  }

  @Override
  public Optional<CatalogEntry> get(List<String> table) {
    return entryIn(fileOf(table));
  }

  @Override
  public void put(CatalogEntry entry) {
    byte[] bytes = StatisticsFile.write(entry);
    change(entry.table(), locked -> store(locked, entry, bytes));
  }

  @Override
  public boolean replace(CatalogEntry expected, CatalogEntry next) {
    checkArgument(expected.table().equals(next.table()), "the entries are of different tables");
    byte[] bytes = StatisticsFile.write(next);
    return change(next.table(), locked -> holds(expected) && store(locked, next, bytes));
  }

  @Override
  public boolean remove(List<String> table) {
    Path file = fileOf(table);
    loaded.remove(file);
    return Files.exists(file) && change(table, locked -> locked.delete(file));
  }

  @Override
  public List<CatalogEntry> entries() {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> isStatistics(file.getFileName().toString()))
          .sorted()
          .flatMap(file -> entryIn(file).stream())
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot list " + folder + ": " + reason(e), e);
    }
  }

  private static boolean isStatistics(String name) {
    return name.endsWith(FileNames.SUFFIX) && !name.startsWith(".");
  }

  private Path fileOf(List<String> table) {
    return folder.resolve(FileNames.of(table));
  }

  /** Entries read at different times, or by different catalogs, are alike only in their bytes. */
  private boolean holds(CatalogEntry expected) {
    return get(expected.table())
        .filter(
            present ->
                present.equals(expected)
                    || Arrays.equals(StatisticsFile.write(present), StatisticsFile.write(expected)))
        .isPresent();
  }

  private boolean change(List<String> table, LockedFolder.Change change) {
    try {
      return LockedFolder.change(folder, change);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot change the statistics of %s in %s: %s"
              .formatted(String.join(".", table), folder, reason(e)),
          e);
    }
  }

  private boolean store(LockedFolder locked, CatalogEntry entry, byte[] bytes) throws IOException {
    Path file = fileOf(entry.table());
    locked.write(file, bytes);
    // A reader may have come first, and its objects stay.
    loaded.merge(
        file,
        new Loaded(Stamp.of(file), entry),
        (known, written) -> written.isOf(known.stamp()) ? known : written);
    return true;
  }

  private Optional<CatalogEntry> entryIn(Path file) {
    return Optional.ofNullable(loaded.compute(file, FolderCatalog::refresh)).map(Loaded::entry);
  }

  private static @Nullable Loaded refresh(Path file, @Nullable Loaded known) {
    try {
      Stamp stamp = Stamp.of(file);
      return known != null && known.isOf(stamp) ? known : load(file, stamp);
    } catch (NoSuchFileException e) {
      return null;
    } catch (IOException e) {
      // Such a fault may pass while the file stays the same, so the next call tries again.
      if (known == null || known.stamp() != null) {
        warn(file, reason(e));
      }
      return new Loaded(null, null);
    }
  }

  private static Loaded load(Path file, Stamp stamp) throws IOException {
    try {
      StatisticsFile.checkHeader(stamp.header().array(), stamp.size());
      CatalogEntry entry = StatisticsFile.read(Files.readAllBytes(file));
      String name = FileNames.of(entry.table());
      checkArgument(file.endsWith(name), "it holds another table, whose file is named %s", name);
      return new Loaded(stamp, entry);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      // The reader of a kind may be a user's, and can fail in any way.
      Stamp now = Stamp.of(file);
      if (!now.equals(stamp)) {
        return load(file, now);
      }
      warn(file, reason(e));
      LOG.debug("The failure", e);
      return new Loaded(stamp, null);
    }
  }

  private static void warn(Path file, String reason) {
    LOG.warn("The statistics in {} are ignored: {}", file, reason);
  }

  private static String reason(Throwable fault) {
    if (fault instanceof AccessDeniedException) {
      return "permission is denied";
    }
    boolean speaksForItself =
        fault instanceof IllegalArgumentException || fault instanceof IOException;
    return speaksForItself && fault.getMessage() != null ? fault.getMessage() : fault.toString();
  }

  /** What came of reading a file: no entry if it is unusable, and no stamp if it did not open. */
  private record Loaded(@Nullable Stamp stamp, @Nullable CatalogEntry entry) {
    boolean isOf(@Nullable Stamp other) {
      return stamp != null && stamp.equals(other);
    }
  }

  /**
   * Tells versions of a file apart. Two of one size may be written within one tick of the file
   * system's clock, so the header, with its checksum, counts too.
   */
  private record Stamp(long size, FileTime modified, ByteBuffer header) {
    static Stamp of(Path file) throws IOException {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (!attributes.isRegularFile()) {
        throw new IOException("it is not a plain file");
      }
      try (InputStream in = Files.newInputStream(file)) {
        return new Stamp(
            attributes.size(),
            attributes.lastModifiedTime(),
            ByteBuffer.wrap(in.readNBytes(StatisticsFile.HEADER_BYTES)));
      }
    }
  }
}
