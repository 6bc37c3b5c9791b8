package org.tenfour.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;

class ServerCertificateTest {
  @TempDir Path data;

  @Test
  void isMadeOnceAndNamesTheServer() throws Exception {
    X509Certificate first = load("advertise", "2001:db8::7");

    assertThat(first.getSubjectAlternativeNames())
        .extracting(name -> (String) name.get(1))
        .containsExactly("mcptt.example", "2001:db8:0:0:0:0:0:7", "localhost", "127.0.0.1");
    assertThat(Files.getPosixFilePermissions(data.resolve("tls/server.key")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(data.resolve("tls/server.pem")).content().doesNotContain("PRIVATE");
    Files.delete(data.resolve("tls/server.pem"));
    assertThat(load("advertise", "2001:db8::7", "domain", "typo.example")).isEqualTo(first);
  }

  @Test
  void isRemadeForANewAddressAfterExpiryAndAfterDamage() throws Exception {
    MadeCertificate.current(settings(), Instant.now().minus(Duration.ofDays(900)));
    X509Certificate renewed = load();
    renewed.checkValidity();

    X509Certificate moved = load("advertise", "192.0.2.7");
    assertThat(moved.getSubjectAlternativeNames()).anyMatch(name -> name.contains("192.0.2.7"));

    Files.writeString(data.resolve("tls/server.key"), "damaged");
    assertThat(load("advertise", "192.0.2.7")).isNotEqualTo(moved);
  }

  @Test
  void anOperatorsKeystoreIsUsedOrItsFaultNamed() throws Exception {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    String empty = save(store, "empty.p12");
    store.setEntry(
        "server",
        SelfSigned.issue(Set.of("ptt.example"), Instant.now()),
        new KeyStore.PasswordProtection("secret".toCharArray()));
    String full = save(store, "full.p12");
    String text = Files.writeString(data.resolve("text"), "not a keystore").toString();

    ServerCertificate.load(settings("tls.keystore", full, "tls.keystore.password", "secret"));
    assertThat(data.resolve("tls")).doesNotExist();
    assertRefused(full, "wrong", "tls.keystore.password does not open");
    assertRefused(empty, "secret", "holds no private key");
    assertRefused(text, "secret", "is not a PKCS #12 or JKS keystore");
    assertRefused(text + ".absent", "secret", "cannot read the file");
  }

  private void assertRefused(String file, String password, String cause) {
    Settings settings = settings("tls.keystore", file, "tls.keystore.password", password);
    assertThatThrownBy(() -> ServerCertificate.load(settings))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(cause);
  }

  private String save(KeyStore store, String name) throws Exception {
    try (OutputStream out = Files.newOutputStream(data.resolve(name))) {
      store.store(out, "secret".toCharArray());
    }
    return data.resolve(name).toString();
  }

  private X509Certificate load(String... pairs) throws Exception {
    ServerCertificate.load(settings(pairs));
    try (InputStream in = Files.newInputStream(data.resolve("tls/server.pem"))) {
      return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
    }
  }

  private Settings settings(String... pairs) {
    Map<String, String> given = new HashMap<>(Map.of("data", data.toString()));
    for (int i = 0; i < pairs.length; i += 2) {
      given.put(pairs[i], pairs[i + 1]);
    }
    return new Settings(given);
  }
}
