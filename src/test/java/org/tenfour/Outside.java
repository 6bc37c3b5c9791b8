package org.tenfour;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Programs and reference material that tests use and the project does not hold. */
public final class Outside {
  private Outside() {}

  /** The program's path. Without it the test skips, or fails in CI. */
  public static String program(String name) {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " is not installed");
    return found.orElseThrow().toString();
  }

  /** Skips the test unless something that .ci/run installs is present; in CI, fails it. */
  public static void require(boolean present, String reason) {
    if (!present && "true".equals(System.getenv("CI"))) {
      fail(reason);
    }
    skipUnless(present, reason);
  }

  /** A file among the RFCs, schemas and traffic, which may not be redistributed. */
  public static Path reference(String name) {
    Path file = Path.of(System.getProperty("tenfour.reference", "../shared/reference"), name);
    skipUnless(Files.exists(file), "the reference material " + file + " is absent");
    return file.toAbsolutePath().normalize();
  }

  private static void skipUnless(boolean present, String reason) {
    if (!present) {
      System.err.println("Skipped: " + reason);
    }
    assumeTrue(present, reason);
  }
}
