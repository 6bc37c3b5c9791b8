package org.tenfour.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ConfigurationPageTest {
  private static final Pattern ROW =
      Pattern.compile("(?m)^\\| `(\\S+)` \\| (?:`(\\S+)` )?\\| \\S.*\\|$");

  @Test
  void listsEveryKeyWithItsDefaultAndNoOther() throws Exception {
    List<String> documented =
        ROW.matcher(Files.readString(Path.of("docs/configuration.md")))
            .results()
            .map(row -> row.group(1) + "=" + (row.group(2) == null ? "" : row.group(2)))
            .toList();

    assertThat(Keys.all().stream().map(setting -> setting.key() + "=" + setting.fallback()))
        .containsExactlyInAnyOrderElementsOf(documented);
  }
}
