package org.tenfour.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Outside;

/**
 * bin/tenfour in a project of its own, where java and mvn are scripts that say how they were run.
 */
@DisabledOnOs(OS.WINDOWS)
class ScriptTest {
  private record Run(int status, String output) {}

  private final Map<String, String> environment = new HashMap<>();
  private Path home;
  private Path project;
  private Path path;

  @BeforeEach
  void layOut(@TempDir Path folder) throws Exception {
    home = folder.toRealPath();
    project = home.resolve("my project");
    Files.createDirectories(project.resolve("src/main"));
    Files.createFile(project.resolve("pom.xml"));
    Files.createFile(project.resolve("sip.xml"));
    Path bin = Files.createDirectory(project.resolve("bin"));
    Files.copy(Path.of("bin/tenfour"), bin.resolve("tenfour"), StandardCopyOption.COPY_ATTRIBUTES);
    path = Files.createDirectory(home.resolve("path"));
    Files.createSymbolicLink(path.resolve("tenfour"), Path.of("../my project/bin/tenfour"));
    for (String tool :
        List.of("readlink", "dirname", "sed", "find", "head", "mkdir", "rm", "grep", "cut")) {
      script(path.resolve(tool), "exec '" + Outside.program(tool) + "' \"$@\"");
    }
    java(path, "17.0.2");
    script(path.resolve("mvn"), ": > target/tenfour.war");
    environment.put("PATH", path.toString());
  }

  @Test
  void buildsOnlyWhenTheWarIsMissingOrStale() throws Exception {
    assertThat(run().output()).startsWith("Building");
    assertThat(run().output()).doesNotContain("Building");
    Files.setLastModifiedTime(project.resolve("target/tenfour.war"), FileTime.from(Instant.EPOCH));
    assertThat(run().output()).startsWith("Building");
  }

  @Test
  void keepsTheCallersFolderAndArgumentsAndHonoursTheJavaVariables() throws Exception {
    java(Files.createDirectories(home.resolve("jdk/bin")), "25");
    Files.delete(path.resolve("java"));
    environment.put("JAVA_HOME", home.resolve("jdk").toString());
    environment.put("JAVA_OPTS", "-Xmx1g *");

    Run run = run();
    assertThat(run.status()).isZero();
    assertThat(run.output())
        .endsWith(home + "|-Xmx1g|*|-jar|" + project + "/target/tenfour.war|serve|two words|");
  }

  @Test
  void saysWhatIsMissing() throws Exception {
    Files.delete(path.resolve("mvn"));
    assertFailsWith("Maven is needed");
    java(path, "1.8.0_392");
    assertFailsWith("is version 8");
    Files.delete(path.resolve("java"));
    assertFailsWith("there is no java on the PATH");
  }

  @Test
  void aFailedBuildLeavesNoWarToRun() throws Exception {
    script(path.resolve("mvn"), ": > target/tenfour.war; echo '[ERROR] no space left'; exit 1");

    Run run = run();
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.output()).contains("the build failed", "no space left");
    assertThat(project.resolve("target/tenfour.war")).doesNotExist();
  }

  private void assertFailsWith(String cause) throws Exception {
    Run run = run();
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.output()).hasLineCount(1).contains(cause);
  }

  private Run run() throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(path.resolve("tenfour").toString(), "serve", "two words")
            .directory(home.toFile())
            .redirectErrorStream(true);
    builder.environment().clear();
    builder.environment().putAll(environment);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), output);
  }

  private static void java(Path folder, String version) throws Exception {
    script(
        folder.resolve("java"),
        "if [ \"$1\" = -version ]; then echo 'openjdk version \""
            + version
            + "\"' >&2;"
            + " else printf '%s|' \"$PWD\" \"$@\"; fi");
  }

  private static void script(Path file, String body) throws Exception {
    assertThat(Files.writeString(file, "#!/bin/sh\n" + body + "\n").toFile().setExecutable(true))
        .isTrue();
  }
}
