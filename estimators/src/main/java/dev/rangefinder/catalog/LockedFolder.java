package dev.rangefinder.catalog;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A folder while one thread of one process may change it. Each change is one rename or deletion, so
 * readers need no lock. The operating system frees the lock of a process that dies.
 */
final class LockedFolder {
  private static final Logger LOG = LoggerFactory.getLogger(LockedFolder.class);

  private final Path folder;

  private LockedFolder(Path folder) {
    this.folder = folder;
  }

  /** Creates the folder if need be, waits for its lock, and returns what the change returns. */
  static boolean change(Path folder, Change change) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path lockFile = folder.toRealPath().resolve(".lock");
    // A file lock belongs to the whole process, so its threads take turns first. An interned string
    // is the one monitor that copies of this class in other class loaders share.
    synchronized (lockFile.toString().intern()) {
      try (FileChannel channel = FileChannel.open(lockFile, CREATE, WRITE, NOFOLLOW_LINKS)) {
        channel.lock();
        return change.apply(new LockedFolder(folder));
      }
    }
  }

  /** Gives a file new contents. Whatever happens, it holds either those or its old ones. */
  void write(Path file, byte[] contents) throws IOException {
    // With one name for every writer, killed ones leave at most one file behind.
    Path pending = folder.resolve(".pending");
    Files.deleteIfExists(pending);
    try {
      try (FileChannel channel = FileChannel.open(pending, CREATE_NEW, WRITE)) {
        for (ByteBuffer rest = ByteBuffer.wrap(contents); rest.hasRemaining(); ) {
          channel.write(rest);
        }
        channel.force(true);
      }
      Files.move(pending, file, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(pending);
    }
    flush();
  }

  boolean delete(Path file) throws IOException {
    boolean existed = Files.deleteIfExists(file);
    flush();
    return existed;
  }

  /** Makes a change outlast a power cut, where a folder can be opened: on Windows it cannot. */
  private void flush() {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException e) {
      LOG.debug("The folder {} cannot be flushed", folder, e);
    }
  }

  /** Work that needs the lock. */
  interface Change {
    boolean apply(LockedFolder folder) throws IOException;
  }
}
