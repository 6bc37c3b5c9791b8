package org.tenfour.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsSourcesTest {
  @TempDir Path folder;

  @Test
  void theCommandLineBeatsTheEnvironmentWhichBeatsTheFile() throws Exception {
    Path file = Files.writeString(file(), "sip.port=1\nhttp.port=2\nhttps.port=3\n");
    Settings settings =
        SettingsSources.load(
            List.of("sip.port=4", "sip.port=5", "admin.password= a=b #c"),
            Map.of(
                "TENFOUR_SIP_PORT", "6",
                "TENFOUR_HTTP_PORT", "7",
                "TENFOUR_FLOOR_PREEMPTIVE_PRIORITY", "8",
                "TENFOUR_SERVICE_HOST", "10.0.0.1",
                "TENFOUR_PORT_5060_UDP_PROTO", "udp",
                "TENFOUR_SIP_TLS_PORT", "tcp://10.0.0.1:5061",
                "HOME", "/home"),
            Optional.of(file));

    assertThat(settings.get(Keys.SIP_PORT)).isEqualTo(5);
    assertThat(settings.get(Keys.HTTP_PORT)).isEqualTo(7);
    assertThat(settings.get(Keys.HTTPS_PORT)).isEqualTo(3);
    assertThat(settings.get(Keys.SIP_TLS_PORT)).isEqualTo(5061);
    assertThat(settings.get(Keys.FLOOR_PREEMPTIVE_PRIORITY)).isEqualTo(8);
    assertThat(settings.get(Keys.ADMIN_PASSWORD)).contains(" a=b #c");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false"
  })
  void aFileIsReadAsEditorsSaveIt(String charset, boolean marked) throws Exception {
    String text =
        "sip.port = 5070 # ours\r\n\r\n  # note\r\n; note\r\n"
            + "admin.password = \" gr\u00fc\u00dfe #1 \" # note\r\n"
            + "tls.keystore.password=a#b\\n\rdomain='ptt.example'";
    Files.write(file(), ((marked ? "\ufeff" : "") + text).getBytes(charset));
    Settings settings = fromFile();

    assertThat(settings.get(Keys.SIP_PORT)).isEqualTo(5070);
    assertThat(settings.get(Keys.ADMIN_PASSWORD)).contains(" gr\u00fc\u00dfe #1 ");
    assertThat(settings.get(Keys.TLS_KEYSTORE_PASSWORD)).contains("a#b\\n");
    assertThat(settings.get(Keys.DOMAIN)).isEqualTo("ptt.example");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "sip.prot=5060|unknown setting 'sip.prot'; did you mean sip.port?",
        "password=hunter2|unknown setting 'password'; did you mean admin.password?",
        "sip.port=x|setting sip.port is 'x'; expected a whole number from 1 to 65535",
        "admin.password: hunter2==|expected KEY=VALUE",
        "admin.password=\"hunter2|the value starts with a quote but does not end with one",
        "admin.password=hunter\u00e9|the text is neither UTF-8 nor UTF-16"
      })
  void aMistakeInTheFileIsNamedWithItsLineAndNoSecret(String line, String cause) throws Exception {
    Files.writeString(file(), "# first\n" + line + "\n", ISO_8859_1);
    assertThatThrownBy(this::fromFile).hasMessage(file() + " line 2: " + cause);
  }

  @Test
  void anAbsentOrHugeFileIsRefused() throws Exception {
    assertThatThrownBy(this::fromFile).hasMessageEndingWith(file() + ": no such file");
    Files.writeString(file(), "#".repeat((1 << 20) + 1));
    assertThatThrownBy(this::fromFile).hasMessageEndingWith("larger than 1 MiB");
  }

  @Test
  void anUnknownNameIsRefusedWhereverItComesFrom() {
    Map<String, String> environment = Map.of("TENFOUR_SIPPORT", "1");
    assertThatThrownBy(() -> SettingsSources.load(List.of(), environment, Optional.empty()))
        .hasMessageContainingAll("TENFOUR_SIPPORT", "did you mean TENFOUR_SIP_PORT?");
    assertThatThrownBy(() -> new Settings(Map.of("advertize", "x")))
        .isInstanceOf(SettingsException.class)
        .hasMessage("unknown setting 'advertize'; did you mean advertise?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bind=0.0.0.0|since bind is every address",
        "bind=::|since bind is every address",
        "advertise=0.0.0.0|advertise must be the one address",
        "http.port=5061|sip.tls.port and http.port must differ; both are 5061",
        "sip.port=20000|sip.port 20000 lies within media.ports 20000-29999",
        "psi.controlling=MCPTT|psi.participating and psi.controlling must differ",
        "registration.min-expires=2m registration.max-expires=1m|min-expires is longer"
      })
  void contradictionsAreRefused(String assignments, String cause) {
    List<String> given = List.of(assignments.split(" "));
    assertThatThrownBy(() -> SettingsSources.load(given, Map.of(), Optional.empty()))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(cause);
  }

  private Path file() {
    return folder.resolve("tenfour.conf");
  }

  private Settings fromFile() {
    return SettingsSources.load(List.of(), Map.of(), Optional.of(file()));
  }
}
