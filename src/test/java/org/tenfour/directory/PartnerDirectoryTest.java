package org.tenfour.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.lab.Identity;
import org.tenfour.settings.Settings;
import org.tenfour.store.Database;
import org.tenfour.store.TemporaryDatabase;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sip.Transport;

/** Partners and temporary groups in the stored directory. */
class PartnerDirectoryTest {
  @TempDir Path folder;
  private Database database;
  private StoredDirectory directory;

  @BeforeEach
  void open() {
    database = TemporaryDatabase.open(folder);
    directory =
        new StoredDirectory(new Settings(Map.of("psi.controlling", "ctrl")), database, event -> {});
  }

  @AfterEach
  void close() {
    database.close();
  }

  private static JsonNode json(String text) throws IOException {
    return new ObjectMapper().readTree(text.replace('\'', '"'));
  }

  private Partner partner(String domain, String text) throws IOException {
    return directory.putPartner(domain, json(text)).entry();
  }

  private Group group(String name, String text) throws IOException {
    return directory.putGroup(name, json(text)).entry();
  }

  @Test
  void partnersAndTemporaryGroupsSurviveARestart() throws Exception {
    Partner county =
        partner("County.Example", "{" + Identity.authority().field() + "'address': 'sips:[::1]'}");
    partner("gone.example", "{'address': 'sip:192.0.2.1'}");
    assertThat(directory.deletePartner("gone.example")).isTrue();
    Group patch = group("patch", "{'constituents': ['sip:fire@county.example', 'tel:g']}");
    close();
    open();

    assertThat(directory.view().partners()).containsExactly(county);
    assertThat(county.address()).isEqualTo(new PartnerAddress(Transport.TLS, "::1", 5061));
    assertThat(county.controllingPsi()).isEqualTo("sip:ctrl@county.example");
    assertThat(county.terminatingPsi()).isEqualTo("sip:mcptt-term@county.example");
    assertThat(directory.view().homeOf(new McpttId("sip:dan@COUNTY.example"))).contains(county);
    assertThat(directory.view().homeOf(new GroupId("sip:fire@north.county.example"))).isEmpty();
    assertThat(directory.view().temporaryGroupOf(new GroupId("tel:g"))).contains(patch);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sip:192.0.2.1|sip:192.0.2.1:5060;transport=udp
          SIP:Host.Example:5070;transport=TCP;lr|sip:host.example:5070;transport=tcp
          sip:host;transport=tls|sip:host:5061;transport=tls
          sips:[2001:db8::1]:7;transport=tcp|sip:[2001:db8::1]:7;transport=tls
          """)
  void anAddressHasSeveralForms(String given, String meant) {
    assertThat(PartnerAddress.parse(given)).hasToString(meant);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          mcptt.example|{'address': 'sip:a'}|$.domain: is this server's own domain
          a..example|{'address': 'sip:a'}|$.domain: expected a domain name
          a.example|{'address': 'sip:a', 'domain': 'b'}|$.domain: differs from the domain in the URL
          a.example|{}|$.address: is required
          a.example|{'adress': 'sip:a'}|$.adress: unknown field; did you mean address?
          a.example|{'address': '192.0.2.1:5060'}|$.address: expected sip:HOST
          a.example|{'address': 'sip:ctrl@a'}|$.address: expected sip:HOST
          a.example|{'address': 'sip:a:65536'}|$.address: a port is from 1 to 65535
          a.example|{'address': 'sip:0.0.0.0'}|$.address: the host is neither
          a.example|{'address': 'sip:192.0.2.256'}|$.address: the host is neither
          a.example|{'address': 'sip:a;transport=sctp'}|$.address: the transport is udp, tcp or tls
          a.example|{'address': 'sips:a;transport=udp'}|$.address: sips: means TLS
          a.example|{'address': 'sips:a'}|$.certificate: is required over TLS
          a.example|{'address': 'sips:a', 'certificate': 'server.pem'}|$.certificate: expected X.509 certificates in PEM
          a.example|{'address': 'sips:a', 'certificate': '-----BEGIN CERTIFICATE-----'}|$.certificate: expected X.509
          a.example|{'address': 'sips:a', 'certificate': '-----BEGIN PRIVATE KEY-----'}|$.certificate: holds a private key
          a.example|{'address': 'sip:a', 'controllingPsi': 'tel:1'}|$.controllingPsi: expected a sip: URI
          a.example|{'address': 'sip:a', 'terminatingPsi': 'sip:t@mcptt.example'}|$.terminatingPsi: is in this server's own domain
          """)
  void aBadPartnerIsRefusedWithThePath(String domain, String text, String message) {
    assertThatThrownBy(() -> partner(domain, text))
        .isInstanceOf(InvalidEntryException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void aCertificateWithoutTlsIsRefused() {
    assertThatThrownBy(
            () -> partner("a.example", "{" + Identity.authority().field() + "'address': 'sip:a'}"))
        .hasMessageStartingWith("$.certificate: needs an address with sips:");
  }

  @Test
  void aServiceIdentityLiesInNoOtherPartnersDomain() throws Exception {
    partner("a.example", "{'address': 'sip:a', 'controllingPsi': 'sip:c@ims.example'}");
    assertThatThrownBy(
            () -> partner("b.example", "{'address': 'sip:b', 'controllingPsi': 'sip:c@a.example'}"))
        .hasMessage("sip:c@a.example is already the identity of partner a.example");
    assertThatThrownBy(() -> partner("ims.example", "{'address': 'sip:b'}"))
        .hasMessage("sip:c@ims.example is already the identity of partner a.example");
  }

  @Test
  void temporaryGroupsNeitherNestNorOverlap() throws Exception {
    group("patch", "{'id': 'tel:p', 'constituents': ['tel:a', 'tel:b']}");
    assertThatThrownBy(() -> group("x", "{'id': 'tel:x', 'constituents': ['tel:x']}"))
        .hasMessage("$.constituents[0]: a group cannot be its own constituent");
    assertThatThrownBy(() -> group("x", "{'constituents': ['tel:c', 'tel:p']}"))
        .hasMessage("$.constituents[1]: tel:p is itself a temporary group");
    assertThatThrownBy(() -> group("x", "{'constituents': ['tel:b']}"))
        .hasMessage("$.constituents[0]: tel:b is already a constituent of patch");
    assertThatThrownBy(() -> group("x", "{'id': 'tel:a', 'constituents': ['tel:c']}"))
        .hasMessageStartingWith("$.constituents: the group is a constituent of patch");

    group("patch", "{'id': 'tel:p', 'constituents': ['tel:a']}");
    Group other = group("x", "{'constituents': ['tel:b']}");
    directory.deleteGroup("patch");
    assertThat(directory.view().temporaryGroupOf(new GroupId("tel:a"))).isEmpty();
    assertThat(directory.view().temporaryGroupOf(new GroupId("tel:b"))).contains(other);
  }
}
