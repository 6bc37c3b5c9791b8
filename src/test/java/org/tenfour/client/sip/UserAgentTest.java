package org.tenfour.client.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.sip.Transport;

class UserAgentTest implements SipLink, UserAgent.Owner {
  private final ManualScheduler clock = new ManualScheduler();
  private final List<SipMessage> sent = new ArrayList<>();
  private final List<Long> sentAt = new ArrayList<>();
  private final List<ServerTransaction> invites = new ArrayList<>();
  private final UserAgent agent =
      new UserAgent(this, clock, (request, challenges) -> Optional.of("to " + challenges));
  private final Dialog dialog = Dialog.calling("sip:a@x", "sip:s@x", "sip:s@x");
  private Transport transport = Transport.UDP;
  private Listener network;
  private int keepAlives;
  private IOException lost;

  @BeforeEach
  void start() {
    agent.start(this);
  }

  private SipMessage last() {
    return sent.get(sent.size() - 1);
  }

  private static SipMessage reply(SipMessage request, int status) {
    return request.response(status, "Reason").replacing("To", "<sip:s@x>;tag=far");
  }

  private static SipMessage incoming(String method, String toTag) {
    return SipMessage.request(method, "sip:127.0.0.1")
        .with("Via", "SIP/2.0/UDP s;branch=z9hG4bK1")
        .with("Route", "<sip:127.0.0.1:1;lr>")
        .with("From", "<sip:s@x>;tag=far")
        .with("To", "<sip:a@x>" + toTag)
        .with("Call-ID", "c")
        .with("CSeq", "5 " + method);
  }

  @ParameterizedTest
  @CsvSource({
    "UDP,INVITE,0 500 1500 3500 7500 15500 31500",
    "UDP,BYE,0 500 1500 3500 7500 11500 15500 19500 23500 27500 31500",
    "TCP,BYE,0"
  })
  void anUnansweredRequestIsRepeatedThenFails(Transport over, String method, String times) {
    transport = over;
    Exchange exchange = agent.send(dialog, dialog.request(method));
    clock.advance(Duration.ofSeconds(60));
    assertThat(sentAt).map(String::valueOf).containsExactly(times.split(" "));
    assertThatThrownBy(exchange.answer()::join).hasMessageContaining("did not answer " + method);
    assertThat(keepAlives).isEqualTo(2);
  }

  @Test
  void aDialogFollowsRecordRouteAndEach200IsAcknowledged() {
    agent.send(dialog, dialog.request("INVITE"));
    SipMessage ok =
        reply(last(), 200)
            .with("Record-Route", "<sip:far;lr>, <sip:near;lr>")
            .with("Contact", "<sip:session@x>;isfocus");
    network.received(ok);
    network.received(ok);
    assertThat(sent).map(SipMessage::method).containsExactly("INVITE", "ACK", "ACK");
    assertThat(last().branch()).isNotEqualTo(sent.get(0).branch());
    agent.send(dialog, dialog.request("BYE"));
    assertThat(last().uri()).isEqualTo("sip:session@x");
    assertThat(last().list("Route")).containsExactly("<sip:near;lr>", "<sip:far;lr>");
    assertThat(last().tag("To")).isEqualTo("far");
    assertThat(sent).map(SipMessage::sequence).containsExactly(1L, 1L, 1L, 2L);
  }

  @Test
  void cancelWaitsForAProvisionalResponse() {
    Exchange exchange = agent.send(dialog, dialog.request("INVITE"));
    SipMessage invite = last();
    exchange.cancel();
    assertThat(sent).hasSize(1);
    network.received(reply(invite, 100));
    network.received(reply(invite, 487));
    assertThat(sent).map(SipMessage::method).containsExactly("INVITE", "CANCEL", "ACK");
    assertThat(sent).map(SipMessage::branch).containsOnly(invite.branch());
    assertThat(exchange.answer().join().status()).isEqualTo(487);
  }

  @Test
  void challengesAreAnsweredButNotForEver() {
    Exchange exchange = agent.send(dialog, dialog.request("PUBLISH"));
    for (int i = 0; i < 4; i++) {
      network.received(reply(last(), 407).with("Proxy-Authenticate", "n" + i));
    }
    assertThat(sent).map(SipMessage::sequence).containsExactly(1L, 2L, 3L, 4L);
    assertThat(last().lines("Proxy-Authorization")).containsExactly("to [n2]");
    assertThat(exchange.answer().join().status()).isEqualTo(407);
  }

  @Test
  void anAnswerIsRepeatedUntilItsAckAndARepeatedInviteIsNotNew() {
    network.received(incoming("INVITE", ""));
    invites.get(0).respond(200, "OK");
    network.received(incoming("INVITE", ""));
    clock.advance(Duration.ofSeconds(2));
    network.received(incoming("ACK", ";tag=" + last().tag("To")));
    clock.advance(Duration.ofSeconds(60));
    assertThat(invites).hasSize(1);
    assertThat(sentAt).containsExactly(0L, 0L, 500L, 1500L);
  }

  @ParameterizedTest
  @CsvSource({
    "OPTIONS,'',200",
    "BYE,;tag=no,481",
    "CANCEL,'',481",
    "REFER,'',405",
    "MESSAGE,'',202",
    "INFO,'',481"
  })
  void strayRequestsAreAnswered(String method, String toTag, int status) {
    network.received(incoming(method, toTag));
    assertThat(last().status()).isEqualTo(status);
    network.received(incoming("INVITE", "").with("Require", "timer, precondition"));
    assertThat(last().header("Unsupported")).contains("precondition");
  }

  @Test
  void aLostLinkFailsWhatIsOpenAndLeavesNoTimer() {
    Exchange open = agent.send(dialog, dialog.request("INVITE"));
    network.received(incoming("OPTIONS", ""));
    network.lost(new IOException("gone"));
    assertThatThrownBy(open.answer()::join).hasMessageContaining("gone");
    assertThat(agent.send(dialog, dialog.request("BYE")).answer()).isCompletedExceptionally();
    assertThat(lost).hasMessage("gone");
    assertThat(clock.pending()).isZero();
  }

  @Override
  public void listen(Listener listener) {
    network = listener;
  }

  @Override
  public Transport transport() {
    return transport;
  }

  @Override
  public InetSocketAddress local() {
    return new InetSocketAddress("127.0.0.1", 1);
  }

  @Override
  public void send(SipMessage message) {
    sent.add(message);
    sentAt.add(clock.nanos() / 1_000_000);
  }

  @Override
  public void sendKeepAlive() {
    keepAlives++;
  }

  @Override
  public void close() {}

  @Override
  public void messaged(ServerTransaction message) {
    message.respond(202, "Accepted");
  }

  @Override
  public void invited(ServerTransaction invite) {
    invites.add(invite);
  }

  @Override
  public void lost(IOException cause) {
    lost = cause;
  }
}
