package org.tenfour.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;

/** One server's hold on its data folder. */
public final class DataFolder implements AutoCloseable {
  /** Closing any channel to a file drops the process's lock on it, so never open a second. */
  private static final Set<Path> HELD = new HashSet<>();

  private final Path root;
  private final FileChannel lock;

  private DataFolder(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  /** A folder inside the data folder that only the owner can enter. Makes both if need be. */
  public static synchronized Path privateFolder(Settings settings, String name) {
    Path root = root(settings);
    try {
      return ownerOnly(Files.createDirectories(root.resolve(name)));
    } catch (IOException e) {
      throw unwritable(root, e);
    }
  }

  /** The one line for a failure to write in this folder. */
  public static SettingsException unwritable(Path folder, IOException failure) {
    String reason = failure.getMessage();
    if (failure instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      reason = "a file is in the way";
    } else if (failure instanceof NoSuchFileException) {
      reason = "it cannot be created";
    } else if (failure instanceof FileSystemException system && system.getReason() != null) {
      reason = system.getReason();
    }
    return new SettingsException("cannot write to the data folder " + folder + ": " + reason);
  }

  static synchronized DataFolder hold(Settings settings) {
    Path root = root(settings);
    try {
      if (!HELD.contains(root)) {
        FileChannel channel =
            FileChannel.open(
                root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() != null) {
          HELD.add(root);
          return new DataFolder(root, channel);
        }
        channel.close();
      }
    } catch (IOException e) {
      throw unwritable(root, e);
    }
    throw new SettingsException("the data folder " + root + " is in use by another server");
  }

  private static Path root(Settings settings) {
    Path root = settings.get(Keys.DATA).toAbsolutePath().normalize();
    try {
      if (!Files.isDirectory(root)) {
        Files.createDirectories(root);
      }
      // A folder that holds other things, such as a home folder, keeps its permissions.
      try (Stream<Path> content = Files.list(root)) {
        if (content.findAny().isEmpty() && ownedByUs(root)) {
          ownerOnly(root);
        }
      }
      return root.toRealPath();
    } catch (IOException e) {
      throw unwritable(root, e);
    }
  }

  /** A mounted volume may be writable and yet belong to somebody else. */
  private static boolean ownedByUs(Path folder) throws IOException {
    return Files.getOwner(folder).getName().equals(System.getProperty("user.name"));
  }

  private static Path ownerOnly(Path folder) throws IOException {
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    return folder;
  }

  @Override
  public void close() {
    synchronized (DataFolder.class) {
      try {
        if (lock.isOpen()) {
          HELD.remove(root);
          lock.close();
        }
      } catch (IOException e) {
        throw unwritable(root, e);
      }
    }
  }
}
