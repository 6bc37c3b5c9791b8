package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.RtpReceiver;
import org.tenfour.media.socket.MediaLoops;
import org.tenfour.wire.floor.CallControl.Acknowledge;

/**
 * The ports of a pre-established session between Bob and two calls, and the streams that he gets.
 */
class AnchorTest {
  private final BlockingQueue<Acknowledge> answers = new LinkedBlockingQueue<>();
  private MediaLab lab;
  private MediaAnchor anchor;
  private Handset bob;
  private Handset first;
  private Handset second;

  @BeforeEach
  void open() throws Exception {
    lab = new MediaLab(MediaLoops.epollAvailable());
    anchor = lab.deployment.connections().openAnchor(answers::add);
    bob = lab.handset("bob", lab.host, anchor.local());
    first = lab.handset("first", lab.host, anchor.local());
    second = lab.handset("second", lab.host, anchor.local());
    second.ssrc = first.ssrc;
    anchor.connect(bob.remote());
    anchor.attach(first.remote());
    lab.settle();
  }

  @AfterEach
  void leavesNothing() {
    anchor.close();
    lab.awaitGauge("anchors", 0);
    lab.close();
  }

  private byte[] heard() throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
    bob.voice.receive(packet);
    return Arrays.copyOf(packet.getData(), packet.getLength());
  }

  @Test
  void aValidStreamPassesUntouchedWithItsLossesAndItsDisorder() throws Exception {
    first.says(65_534, 65_536, 65_535, 65_535, 66_000);
    bob.hears(first, 65_534, 65_536, 65_535, 65_535, 66_000);
  }

  @Test
  void whatAnEarlierCallStillSendsIsNeverHeard() throws Exception {
    first.says(1);
    anchor.detach();
    anchor.expectCall();
    lab.settle();
    first.says(2);
    second.says(3);
    anchor.attach(second.remote());
    first.says(4);
    second.says(5);
    bob.hears(first, 1, 3, 5);
  }

  @Test
  void speechAfterTheAcknowledgeWaitsForTheCallAndEarlierSpeechDoesNot() throws Exception {
    anchor.detach();
    anchor.expectCall();
    lab.settle();
    bob.says(1);
    lab.awaitDropped("ignored", 1);
    bob.toFloorPort(HexFormat.of().parseHex("82cc0003111111114d43504306020000"));
    assertThat(answers.poll(20, TimeUnit.SECONDS)).isEqualTo(new Acknowledge(Acknowledge.ACCEPTED));
    bob.says(2);
    lab.awaitCount("received", 3);
    anchor.attach(second.remote());
    second.hears(bob, 2);
  }

  @Test
  void streamsThatStartAnywhereFollowOn() throws Exception {
    Random random = new Random(8);
    RtpReceiver ear = new RtpReceiver();
    Handset call = first;
    int sequence = 0;
    for (int burst = 0; burst < 400; burst++) {
      if (random.nextBoolean()) {
        call = call.equals(first) ? second : first;
        anchor.detach();
        anchor.attach(call.remote());
        lab.settle();
      } else {
        lab.pass(1000);
      }
      sequence = random.nextBoolean() ? random.nextInt() : sequence + random.nextInt(-150, 150);
      int ssrc = random.nextInt(3);
      int timestamp = random.nextInt();
      for (int frame = 0; frame < 3; frame++) {
        byte[] packet = RtpReceiver.packet(ssrc, sequence++, timestamp + 320 * frame);
        packet[1] = 97;
        call.toVoicePort(packet);
        assertThat(ear.take(heard())).isEqualTo(Arrays.copyOfRange(packet, 12, packet.length));
      }
    }
  }

  @Test
  void aPacketCrossesWithoutAllocation() throws Exception {
    lab.assertNoAllocation(
        sequence -> {
          first.says(sequence);
          bob.says(sequence);
          bob.hears(first, sequence);
          first.hears(bob, sequence);
        });
  }
}
