package org.tenfour.wire.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.Mutations;
import org.tenfour.wire.rtp.AmrFormat;

class SessionDescriptionTest {
  private static final LocalEnd LOCAL =
      new LocalEnd(7, 2, InetAddress.getLoopbackAddress(), 20000, 20002);
  private static final FloorParameters QUEUEING =
      new FloorParameters(true, OptionalInt.of(3), false, false);
  private static final String OFFER =
      """
      v=0
      o=x 1 1 IN IP4 handset.example
      s=-
      c=IN IP4 127.0.0.2
      t=5 0
      m=application 5002 UDP MCPTT
      c=IN IP6 ::1
      a=fmtp:MCPTT mc_queueing:mc_priority=0; mc_implicit_request;mc_future=1
      m=video 5004 RTP/AVP 31 32
      m=audio 5000 RTP/AVP 0 104 99 100
      a=rtpmap:100 AMR-WB/16000
      a=fmtp:100 octet-align=1
      a=rtpmap:99  amr-wb/16000/1
      a=fmtp:99 mode-set=0,1, 2; max-red=0; crc=0
      a=rtpmap:104 AMR-WB/16000
      a=fmtp:104 octet-align=1;crc=1
      """;

  @Test
  void findsTheStreamsAndTheUsableFormatsInOrder() {
    SessionDescription offer = read(OFFER);

    assertThat(offer.speech())
        .contains(
            new Speech(
                new InetSocketAddress("127.0.0.2", 5000),
                Direction.SENDRECV,
                List.of(
                    new SpeechFormat(new AmrFormat(99, false), List.of(0, 1, 2)),
                    new SpeechFormat(new AmrFormat(100, true), List.of()))));
    assertThat(offer.floor())
        .contains(
            new FloorChannel(
                new InetSocketAddress("::1", 5002),
                new FloorParameters(true, OptionalInt.of(0), true, false)));
  }

  @Test
  void answerKeepsEveryLineInPlace() {
    assertThat(read(OFFER).answer(LOCAL, QUEUEING))
        .hasToString(
            """
            v=0
            o=- 7 2 IN IP4 127.0.0.1
            s=-
            c=IN IP4 127.0.0.1
            t=5 0
            m=application 20002 udp MCPTT
            a=fmtp:MCPTT mc_queueing;mc_priority=3
            m=video 0 RTP/AVP 31
            m=audio 20000 RTP/AVP 99
            i=speech
            a=rtpmap:99 AMR-WB/16000
            a=fmtp:99 octet-align=0;mode-set=0,1,2
            a=ptime:20
            a=maxptime:240
            a=sendrecv
            """
                .replace("\n", "\r\n"));
    assertThat(read(OFFER).answer(LOCAL, null).toString()).contains("m=application 0 UDP MCPTT");
  }

  @Test
  void reofferKeepsOrderAndPayloadTypes() {
    SessionDescription answer = read(OFFER).answer(LOCAL, QUEUEING);
    SessionDescription voiceOnly = SessionDescription.offer(LOCAL, null);

    assertThat(answer.reoffer(LOCAL, QUEUEING)).isEqualTo(answer);
    assertThat(voiceOnly.floor()).isEmpty();
    assertThat(voiceOnly.reoffer(LOCAL, QUEUEING))
        .isEqualTo(SessionDescription.offer(LOCAL, QUEUEING));
  }

  @ParameterizedTest
  @CsvSource({
    "sendonly,RECVONLY,false",
    "recvonly,SENDONLY,true",
    "inactive,INACTIVE,false",
    "sendrecv,SENDRECV,true"
  })
  void mirrorsTheDirectionOfStreamOrSession(String offered, Direction answered, boolean listening) {
    String inSession = OFFER.replace("t=5 0", "t=5 0\na=" + offered);
    String inStream = OFFER.replace("t=5 0", "t=5 0\na=inactive") + "a=" + offered;
    for (SessionDescription offer : List.of(read(inSession), read(inStream))) {
      assertThat(offer.speech().orElseThrow().listening()).isEqualTo(listening);
      assertThat(offer.answer(LOCAL, null).speech().orElseThrow().direction()).isEqualTo(answered);
    }
  }

  @Test
  void theZeroAddressHolds() {
    assertThat(read(OFFER.replace("127.0.0.2", "0.0.0.0")).speech().orElseThrow().listening())
        .isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "m=audio 4 RTP/SAVP 96|a=rtpmap:96 AMR-WB/16000",
        "m=audio 0 RTP/AVP 96|a=rtpmap:96 AMR-WB/16000",
        "m=audio 4 RTP/AVP 96|a=rtpmap:96 AMR/8000",
        "m=audio 4 RTP/AVP 96|a=rtpmap:96 AMR-WB/16000/2",
        "m=audio 4 RTP/AVP 128|a=rtpmap:128 AMR-WB/16000",
        "m=audio 4 RTP/AVP 96|a=rtpmap:96 AMR-WB/16000|c=IN IP4 224.2.1.1/127",
        "m=audio 4 RTP/AVP 96|a=rtpmap:96 AMR-WB/16000|a=fmtp:96 robust-sorting=1",
        "m=audio 4 RTP/AVP 96|a=rtpmap:96 AMR-WB/16000|a=fmtp:96 interleaving=4",
        "m=audio 4 RTP/AVP 96|a=rtpmap:96 AMR-WB/16000|a=fmtp:96 mode-set=9"
      })
  void anUnusableStreamIsNotMalformed(String lines) {
    assertThat(read("v=0\nc=IN IP4 127.0.0.1\n" + lines.replace('|', '\n')).speech()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.2,localhost,not an IP address",
    "127.0.0.2,127.0.0.256,not an IP address",
    "::1,abc:def,not an IP address",
    "c=IN IP4 127.0.0.2,b=AS:1,no c= line",
    "v=0,v=1,v=0",
    "5000,65536,m= line",
    "s=-,s,type=value",
    "mc_priority=0,mc_priority=256,mc_priority"
  })
  void namesWhatIsWrong(String good, String bad, String cause) {
    assertThatThrownBy(() -> read(OFFER.replace(good, bad)))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void hasLimits() {
    assertThatThrownBy(() -> read(OFFER + "m=video 0 RTP/AVP 31\n".repeat(14)))
        .hasMessageContaining("more than 16");
    assertThatThrownBy(() -> read(OFFER + "a=x\n".repeat(5000))).hasMessageContaining("larger");
  }

  @Test
  void offersSayWhatTheyWereGiven() throws UnknownHostException {
    Random random = new Random(2);
    for (int round = 0; round < 300; round++) {
      byte[] octets = new byte[random.nextBoolean() ? 4 : 16];
      random.nextBytes(octets);
      octets[0] = 32;
      LocalEnd local =
          new LocalEnd(round, 1, InetAddress.getByAddress(octets), 1 + random.nextInt(65535), 9);
      FloorParameters floor =
          new FloorParameters(
              random.nextBoolean(),
              random.nextBoolean() ? OptionalInt.empty() : OptionalInt.of(random.nextInt(256)),
              random.nextBoolean(),
              random.nextBoolean());

      SessionDescription offer =
          SessionDescription.read(SessionDescription.offer(local, floor).toPart().bytes());

      Speech speech = offer.speech().orElseThrow();
      assertThat(speech.address())
          .isEqualTo(new InetSocketAddress(local.address(), local.voicePort()));
      assertThat(speech.formats())
          .extracting(format -> format.format().octetAligned())
          .containsExactly(true, false);
      assertThat(offer.floor().orElseThrow().parameters()).isEqualTo(floor);
    }
  }

  @Test
  void damageIsOnlyEverMalformedAndWhatIsReadCanBeAnswered() {
    Mutations.onlyEverMalformed(
        OFFER.getBytes(UTF_8),
        bytes -> {
          SessionDescription offer = SessionDescription.read(bytes);
          offer
              .speech()
              .ifPresent(
                  speech ->
                      assertThat(offer.answer(LOCAL, QUEUEING).speech().orElseThrow().formats())
                          .containsExactly(speech.preferred()));
        });
  }

  private static SessionDescription read(String text) {
    return SessionDescription.read(text.getBytes(UTF_8));
  }
}
