package org.tenfour.launcher;

import java.io.File;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/**
 * A private temporary folder that goes when the process does. The process locks a file in it, so a
 * folder whose lock is free was left by a run that was killed, and the next run clears it.
 */
final class WorkFolder {
  private static final String PREFIX = "tenfour-run-";
  private static final String LOCK = "running";

  /** Puts the first files into the folder. */
  interface Filler {
    void fill(Path folder) throws IOException;
  }

  private static boolean going;

  private WorkFolder() {}

  /** Whether the JVM is ending and the files are being removed. */
  static synchronized boolean isGoing() {
    return going;
  }

  /** Synchronized with the clean-up, which would otherwise miss files if Ctrl-C came meanwhile. */
  static synchronized Path create(Path parent, Filler filler) throws IOException {
    Path folder = Files.createTempDirectory(parent, PREFIX).toAbsolutePath().normalize();
    // Locked before it has its name, so that no other run ever finds it free.
    Path draft = folder.resolve(LOCK + ".new");
    FileChannel lock =
        FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    lock.lock();
    Files.move(draft, folder.resolve(LOCK));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> deleteLast(folder, lock), "clean-up"));

    try (DirectoryStream<Path> others = Files.newDirectoryStream(parent, PREFIX + "*")) {
      for (Path other : others) {
        if (!other.getFileName().equals(folder.getFileName()) && abandoned(other, folder)) {
          List<File> files = content(other);
          for (int i = files.size() - 1; i >= 0; i--) {
            files.get(i).delete();
          }
        }
      }
    }
    filler.fill(folder);
    return folder;
  }

  /**
   * The JVM deletes these after every shutdown hook has finished, so a command's own hook can still
   * load its classes.
   */
  private static synchronized void deleteLast(Path folder, FileChannel lock) {
    going = true;
    try {
      content(folder).forEach(File::deleteOnExit);
    } finally {
      Reference.reachabilityFence(lock); // a channel that is collected gives up its lock
    }
  }

  private static boolean abandoned(Path other, Path ours) {
    try {
      if (!Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
          || !Files.getOwner(other, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(ours))) {
        return false;
      }
      try (FileChannel lock = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
        return lock.tryLock() != null;
      }
    } catch (IOException e) {
      return false; // just starting, or being cleared by another run
    }
  }

  /**
   * To be deleted from the end: the lock comes late, so an interrupted clearing is taken up again.
   */
  private static List<File> content(Path folder) {
    List<File> files = new ArrayList<>(List.of(folder.toFile(), folder.resolve(LOCK).toFile()));
    collect(folder.toFile(), files);
    return files;
  }

  /** Tolerates files that vanish meanwhile, as Files.walk does not. */
  private static void collect(File folder, List<File> files) {
    File[] children = folder.listFiles();
    if (children != null) {
      for (File child : children) {
        if (!child.equals(files.get(1))) {
          files.add(child);
        }
        if (Files.isDirectory(child.toPath(), LinkOption.NOFOLLOW_LINKS)) {
          collect(child, files);
        }
      }
    }
  }
}
