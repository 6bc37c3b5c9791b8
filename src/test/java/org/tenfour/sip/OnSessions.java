package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PreEstablished;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** What the tests of pre-established sessions share. */
abstract class OnSessions extends InContainer {
  final Ue alice = user("alice");
  final Ue bob = userOn("TCP", "bob");
  final Ue carol = user("carol");

  private final List<PreEstablished> sessions = new ArrayList<>();

  /** Comes before the check that nothing is left. */
  @RegisterExtension
  final AfterEachCallback closing = context -> List.copyOf(sessions).forEach(this::close);

  PreEstablished open(Ue ue) {
    return open(ue, PreEstablished.FLOOR);
  }

  PreEstablished open(Ue ue, String floorParameters) {
    PreEstablished session = new PreEstablished(ue, floorParameters);
    sessions.add(session);
    awaitAcks();
    return session;
  }

  void close(PreEstablished session) {
    sessions.remove(session);
    session.dialog.hangUp();
  }

  /** Starts this test's group call, and asks for the floor. */
  Sip start(PreEstablished session) {
    return session.refer(Lab.id(group), "prearranged", Ue.TALK_AT_ONCE);
  }

  /** Until there is no call, and only the sessions' own ports and dialogs are left. */
  void awaitIdle(int ports) {
    Lab.eventually()
        .untilAsserted(
            () -> {
              assertThat(lab.gauge("tenfour_media_ports")).isEqualTo(ports);
              assertThat(lab.gauge("tenfour_sip_sessions")).isEqualTo(ports / 2);
              assertThat(lab.gauge("tenfour_preestablished_sessions")).isEqualTo(ports / 2);
            });
  }
}
