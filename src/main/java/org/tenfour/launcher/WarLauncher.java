package org.tenfour.launcher;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Unpacks the WAR and runs the command on one flat class path. */
public final class WarLauncher {
  private static final String ROOT = "ROOT";

  private WarLauncher() {}

  public static void main(String[] args) {
    int status = 1;
    try {
      status = run(args);
    } catch (IOException e) {
      report("cannot unpack into " + System.getProperty("java.io.tmpdir") + ": " + e);
    } catch (InvocationTargetException e) {
      report(String.valueOf(e.getCause()));
    } catch (ReflectiveOperationException | URISyntaxException e) {
      report("this WAR is incomplete: " + e);
    }
    System.exit(status);
  }

  private static void report(String cause) {
    // After an early Ctrl-C classes vanish under the command, which is no fault to report.
    if (!WorkFolder.isGoing()) {
      System.err.println("tenfour: " + cause);
    }
  }

  private static int run(String[] args)
      throws IOException, ReflectiveOperationException, URISyntaxException {
    Path war =
        Path.of(WarLauncher.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
    Path webRoot =
        WorkFolder.create(temporary, work -> unpack(war, work.resolve(ROOT))).resolve(ROOT);
    ClassLoader loader =
        new URLClassLoader(classPath(webRoot), ClassLoader.getPlatformClassLoader());
    Thread.currentThread().setContextClassLoader(loader);
    return (Integer)
        loader
            .loadClass("org.tenfour.cli.Tenfour")
            .getMethod("run", Path.class, String[].class)
            .invoke(null, webRoot, args);
  }

  private static void unpack(Path war, Path webRoot) throws IOException {
    Set<Path> folders = new HashSet<>();
    try (ZipFile zip = new ZipFile(war.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        Path target = webRoot.resolve(entry.getName()).normalize();
        if (entry.isDirectory() || !target.startsWith(webRoot)) {
          continue;
        }
        if (folders.add(target.getParent())) {
          Files.createDirectories(target.getParent());
        }
        try (InputStream in = zip.getInputStream(entry)) {
          Files.copy(in, target);
        }
      }
    }
  }

  private static URL[] classPath(Path webRoot) throws IOException {
    List<URL> urls = new ArrayList<>(List.of(webRoot.resolve("WEB-INF/classes").toUri().toURL()));
    for (String folder : List.of("WEB-INF/lib-provided", "WEB-INF/lib")) {
      try (Stream<Path> jars = Files.list(webRoot.resolve(folder))) {
        for (Path jar : jars.sorted().toList()) {
          urls.add(jar.toUri().toURL());
        }
      }
    }
    return urls.toArray(URL[]::new);
  }
}
