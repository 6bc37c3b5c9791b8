package org.tenfour.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Link;
import org.tenfour.lab.Sip;

@ArquillianTest
class TransportTest {
  private final Lab lab = EmbeddedContainer.lab();

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  /** Its Via names a port where nobody listens, as from behind NAT. */
  private static Sip request(String method, Link link) {
    return new Sip(method + " sip:mcptt@mcptt.example SIP/2.0")
        .add("Via", "SIP/2.0/" + link.transport + " 127.0.0.9:9;branch=z9hG4bK" + UUID.randomUUID())
        .add("From", "<sip:someone@mcptt.example>;tag=1")
        .add("To", "<sip:mcptt@mcptt.example>")
        .add("Call-ID", UUID.randomUUID())
        .add("CSeq", "1 " + method);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP", "TLS"})
  void answersOnTheFlowOfTheRequest(String transport) throws IOException {
    try (Link link = new Link(lab, transport)) {
      link.send(request("OPTIONS", link));
      assertThat(link.expect("SIP/2.0 200").header("Via"))
          .contains("received=127.0.0.1", "rport=" + link.localPort());
    }
  }

  @Test
  void repeatsItsAnswerToARepeatedRequest() throws IOException {
    try (Link link = new Link(lab, "UDP")) {
      Sip options = link.send(request("OPTIONS", link));
      String first = link.read().toString();
      link.send(options);
      assertThat(link.read()).hasToString(first);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Expires      | soon      | malformed Expires header
          Contact      | <sip:     | malformed Contact header
          CSeq         | 1 INVITE  | the CSeq header names another method
          CSeq         | x OPTIONS | malformed CSeq header
          Content-Type | /         | malformed Content-Type header
          From         | <sip:a@b> | the From header has no tag
          """)
  void namesTheMalformedHeaderAndKeepsTheConnection(String name, String value, String cause)
      throws IOException {
    for (String transport : List.of("UDP", "TCP")) {
      try (Link link = new Link(lab, transport)) {
        link.send(request("OPTIONS", link).set(name, value));
        assertThat(link.expect("SIP/2.0 400").warning()).isEqualTo(cause);
        link.send(request("OPTIONS", link).add("Date", "a header that nothing reads"));
        link.expect("SIP/2.0 200");
      }
    }
  }

  @Test
  void refusesADatagramThatIsShorterThanItSays() throws IOException {
    try (Link link = new Link(lab, "UDP")) {
      link.send(request("OPTIONS", link).add("Content-Length", 10).toString().getBytes(UTF_8));
      assertThat(link.expect("SIP/2.0 400").warning())
          .isEqualTo("Content-Length is 10 but the body has 0 bytes");
    }
  }

  @Test
  void dropsAndCountsWhatIsNotSip() throws IOException {
    String malformed = "tenfour_sip_dropped_total{reason=\"malformed\"}";
    long before = lab.metric(malformed);
    try (Link link = new Link(lab, "UDP")) {
      link.send(new byte[] {1, 2, (byte) 0xff, 4});
      link.send("\r\n\r\n".getBytes(UTF_8));
      link.send(request("OPTIONS", link));
      link.expect("SIP/2.0 200");
    }
    assertThat(lab.metric(malformed)).isEqualTo(before + 1);
  }

  @Test
  void refusesAnOversizedMessageBeforeItsBodyComes() throws IOException {
    try (Link link = new Link(lab, "TCP")) {
      link.send(request("OPTIONS", link).add("Content-Length", 70_000).toString().getBytes(UTF_8));
      assertThat(link.expect("SIP/2.0 413").warning()).contains("65535 bytes");
      lab.expire(Duration.ofSeconds(1));
      assertThat(link.readByte()).isEqualTo(-1);
    }
  }

  @Test
  void findsMessagesHoweverTheStreamIsCut() throws IOException {
    try (Link link = new Link(lab, "TCP")) {
      for (byte one : request("OPTIONS", link).body("text/plain", "a\r\n\r\nb").bytes()) {
        link.send(new byte[] {one});
      }
      link.expect("SIP/2.0 200");
      link.send(
          (request("OPTIONS", link).add("l", 0)
                  + "\r\n"
                  + request("OPTIONS", link).toString().replace("\r", ""))
              .getBytes(UTF_8));
      link.expect("SIP/2.0 200");
      link.expect("SIP/2.0 200");
    }
  }

  @Test
  void answersAKeepAlive() throws IOException {
    try (Link link = new Link(lab, "TCP")) {
      link.send("\r\n\r\n".getBytes(UTF_8));
      assertThat(new int[] {link.readByte(), link.readByte()}).containsExactly('\r', '\n');
    }
  }

  @Test
  void closesAConnectionThatStopsInTheMiddleOfAMessage() throws IOException {
    try (Link link = new Link(lab, "TCP")) {
      link.send(request("OPTIONS", link));
      link.expect("SIP/2.0 200");
      link.send("OPTIONS sip:".getBytes(UTF_8));
      Lab.eventually()
          .until(
              () -> {
                lab.clock().skip(Duration.ofSeconds(60));
                return lab.metric("tenfour_sip_dropped_total{reason=\"stalled\"}") > 0;
              });
      assertThat(link.readByte()).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"BYE", "CANCEL", "INVITE"})
  void relaysNothingForAStranger(String method) throws IOException {
    try (Link link = new Link(lab, "UDP");
        Link target = new Link(lab, "UDP")) {
      link.send(
          request(method, link)
              .uri("sip:x@127.0.0.1:" + target.localPort())
              .set("To", "<sip:x@127.0.0.1>;tag=2"));
      link.expect("SIP/2.0 481");
      target.send(request("OPTIONS", target));
      target.expect("SIP/2.0 200");
    }
  }
}
