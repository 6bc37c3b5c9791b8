package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Ue;

/** What the tests of temporary groups share. The test's own group is a constituent. */
abstract class Patching extends InContainer {
  /** Bit H of the Floor Indicator. */
  static final int TEMPORARY = 0x0100;

  final String patch = unique("incident");
  final Ue alice = user("alice");
  final Ue bob = userOn("TCP", "bob");

  final void patch(String fields, String... constituents) {
    lab.put(
        "groups/" + patch,
        "{" + fields + "'constituents':['" + String.join("','", constituents) + "']}");
  }

  /** Waits for the Floor Taken that names this talker. */
  static Floor hearsOf(Ue listener, Ue talker) {
    return hearsOf(listener, talker.id);
  }

  static Floor hearsOf(Ue listener, String talker) {
    Floor taken = listener.await(Floor.TAKEN);
    while (!talker.equals(taken.text(Floor.GRANTED_PARTY))) {
      taken = listener.await(Floor.TAKEN);
    }
    return taken;
  }

  /**
   * As {@link Ue#isHeardBy}, just after a link has come up. Listeners may first be given the start
   * of the burst, and the talker's own end of the link may not have its grant yet.
   */
  static void comesToBeHeard(Ue talker, Ue... listeners) {
    Set<ByteBuffer> said = ConcurrentHashMap.newKeySet();
    CompletableFuture<Void> heard =
        CompletableFuture.runAsync(
            () -> {
              for (Ue listener : listeners) {
                byte[] packet = listener.voice.receive();
                while (!said.contains(sourceAndSpeech(packet))) {
                  packet = listener.voice.receive();
                }
              }
            });
    Lab.eventually().until(() -> said.add(sourceAndSpeech(talker.speak())) && heard.isDone());
    heard.join();
  }

  /** The relay renumbers a talker who comes back over a new link. */
  private static ByteBuffer sourceAndSpeech(byte[] packet) {
    return ByteBuffer.wrap(packet).position(8);
  }

  final void awaitCalm() {
    Lab.eventually()
        .untilAsserted(() -> assertThat(lab.get("emergencies")).doesNotContain(alice.id, bob.id));
  }
}
