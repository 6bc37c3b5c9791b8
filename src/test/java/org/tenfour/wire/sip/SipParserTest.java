package org.tenfour.wire.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.Outside;
import org.tenfour.wire.MalformedException;

class SipParserTest {
  private static final String NOTIFY =
      """
      NOTIFY sip:a@127.0.0.1 SIP/2.0
      v: SIP/2.0/UDP one;branch=z9hG4bK1, SIP/2.0/UDP two;branch=z9hG4bK2
      f: "Zoë; \\"<chief>\\", 1" <sip:s@x;transport=tcp>;TAG=7
      t: sip:a@x;tag=8
      i: call
      CSeq: 4
      \tNOTIFY
      Expires: 4294967295
      l:  5

      hello"""
          .replace("\n", "\r\n");

  private static SipMessage parse(String text) {
    return SipParser.datagram(ByteBuffer.wrap(text.getBytes(UTF_8))).orElseThrow();
  }

  @Test
  void readsCompactFoldedAndQuotedHeaders() {
    SipMessage message = parse(NOTIFY);
    assertThat(message.branch()).isEqualTo("z9hG4bK1");
    assertThat(message.list("via")).hasSize(2);
    assertThat(message.value("From").orElseThrow().value()).isEqualTo("sip:s@x;transport=tcp");
    assertThat(List.of(message.tag("From"), message.tag("To"))).containsExactly("7", "8");
    assertThat(message.sequence()).isEqualTo(4);
    assertThat(message.number("Expires")).hasValue(4294967295L);
    assertThat(message.body()).asString(UTF_8).isEqualTo("hello");
    assertThat(parse(message.toString())).hasToString(message.toString());
  }

  @Test
  void aResponseEchoesItsRequest() {
    SipMessage response = parse(parse(NOTIFY).response(481, "No Such Call").toString());
    assertThat(response.status()).isEqualTo(481);
    assertThat(response.reason()).isEqualTo("No Such Call");
    assertThat(response.method()).isEqualTo("NOTIFY");
    assertThat(response.list("Via")).hasSize(2);
    assertThat(response.header("Expires")).isEmpty();
  }

  @Test
  void aStreamMayBeCutAnywhere() {
    byte[] stream = ("\r\n" + NOTIFY + "\r\n\r\n" + NOTIFY).getBytes(UTF_8);
    ByteBuffer arrived = ByteBuffer.wrap(stream);
    List<String> messages = new ArrayList<>();
    for (int end = 0; end <= stream.length; end++) {
      SipParser.next(arrived.limit(end)).ifPresent(message -> messages.add(message.toString()));
    }
    assertThat(messages).containsExactly(parse(NOTIFY).toString(), parse(NOTIFY).toString());
  }

  @ParameterizedTest
  @CsvSource({
    "l:  5,l: 6,cut short",
    "l:  5,l: -1,Content-Length",
    "l:  5,l: 99999999,Content-Length",
    "i: call,x: call,no Call-ID",
    "i: call,call,no name",
    "CSeq: 4,CSeq: four,CSeq",
    "NOTIFY sip,BYE sip,another method",
    "1 SIP/2.0,1 HTTP/1.1,not SIP"
  })
  void refusesWithTheCause(String good, String bad, String cause) {
    assertThatThrownBy(() -> parse(NOTIFY.replace(good, bad)))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void endlessHeadersAndInjectedLinesAreRefused() {
    ByteBuffer endless = ByteBuffer.wrap("a".repeat(40_000).getBytes(UTF_8));
    assertThatThrownBy(() -> SipParser.next(endless)).hasMessageContaining("32768");
    assertThatThrownBy(() -> parse(NOTIFY).with("Subject", "a\r\nRoute: b"))
        .hasMessageContaining("line break");
  }

  @Test
  void damagedInputIsReadOrRefusedButNeverCrashes() {
    Random random = new Random(3);
    for (int i = 0; i < 5000; i++) {
      byte[] bad = NOTIFY.getBytes(UTF_8);
      for (int n = 0; n < 3; n++) {
        bad[random.nextInt(bad.length)] = (byte) "\r\n\"<>;,:\\ \0é".charAt(random.nextInt(12));
      }
      try {
        SipMessage message = SipParser.datagram(ByteBuffer.wrap(bad)).orElseThrow();
        assertThat(message.branch() + message.tag("From") + message.uri()).isNotEmpty();
      } catch (MalformedException refused) {
        assertThat(refused.getMessage()).isNotBlank();
      }
    }
  }

  @Test
  void readsAnotherProjectsInvite() throws Exception {
    byte[] invite = Files.readAllBytes(Outside.reference("traffic/cims-private-invite.sip"));
    SipMessage message = SipParser.datagram(ByteBuffer.wrap(invite)).orElseThrow();
    assertThat(message.method()).isEqualTo("INVITE");
    assertThat(message.body()).asString(UTF_8).contains("m=audio");
  }
}
