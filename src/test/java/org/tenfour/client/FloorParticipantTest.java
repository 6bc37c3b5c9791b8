package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.wire.floor.FloorMessageType.ACK;
import static org.tenfour.wire.floor.FloorMessageType.DENY;
import static org.tenfour.wire.floor.FloorMessageType.GRANTED;
import static org.tenfour.wire.floor.FloorMessageType.IDLE;
import static org.tenfour.wire.floor.FloorMessageType.QUEUE_POSITION_INFO;
import static org.tenfour.wire.floor.FloorMessageType.QUEUE_POSITION_REQUEST;
import static org.tenfour.wire.floor.FloorMessageType.RELEASE;
import static org.tenfour.wire.floor.FloorMessageType.REQUEST;
import static org.tenfour.wire.floor.FloorMessageType.REVOKE;
import static org.tenfour.wire.floor.FloorMessageType.TAKEN;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.tenfour.client.FloorParticipant.State;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.QueueInfo;
import org.tenfour.wire.floor.RejectCause;
import org.tenfour.wire.sdp.FloorParameters;

class FloorParticipantTest {
  private final ManualScheduler clock = new ManualScheduler();
  private final List<FloorMessage> sent = new ArrayList<>();
  private final List<ClientEvent> events = new ArrayList<>();
  private FloorParticipant floor = participant();

  private FloorParticipant participant() {
    return new FloorParticipant(null, clock, 7, answer(false, false), sent::add, events::add);
  }

  private static FloorParameters answer(boolean implicit, boolean granted) {
    return new FloorParameters(true, OptionalInt.of(15), implicit, granted);
  }

  private void invite(boolean implicit, boolean granted) {
    floor = participant();
    floor.expectImplicitRequest();
    floor.requestedImplicitly(answer(implicit, granted));
  }

  private static FloorMessage message(FloorMessageType type) {
    return FloorMessage.of(type, 9);
  }

  private static FloorMessage place(int position) {
    return message(QUEUE_POSITION_INFO).with(FloorField.QUEUE_INFO, new QueueInfo(position, 0));
  }

  private List<FloorMessageType> sentTypes() {
    return sent.stream().map(FloorMessage::type).toList();
  }

  private void seconds(int seconds) {
    clock.advance(Duration.ofSeconds(seconds));
  }

  @Test
  void aPressIsGrantedAcknowledgedAndReleased() {
    CompletableFuture<Void> grant = floor.press(12);
    assertThat(sent.get(0).get(FloorField.PRIORITY)).contains(12);
    assertThat(sent.get(0).get(FloorField.INDICATOR)).contains(FloorIndicator.QUEUEING);
    floor.receive(message(GRANTED).with(FloorField.DURATION, 30).withAckRequired());
    assertThat(grant).isCompleted();
    floor.release();
    floor.receive(message(IDLE));
    floor.receive(message(IDLE));
    assertThat(sentTypes()).containsExactly(REQUEST, ACK, RELEASE);
    assertThat(events)
        .containsExactly(
            new ClientEvent.FloorGranted(null, Optional.of(Duration.ofSeconds(30))),
            new ClientEvent.FloorIdle(null));
    assertThat(clock.pending()).isZero();
  }

  @Test
  void anUnansweredRequestIsSentThreeTimesThenFails() {
    CompletableFuture<Void> grant = floor.press(0);
    seconds(10);
    assertThat(sentTypes()).containsExactly(REQUEST, REQUEST, REQUEST);
    assertThatThrownBy(grant::join).hasMessageContaining("did not answer");
    floor.receive(message(GRANTED));
    seconds(10);
    assertThat(sentTypes()).endsWith(REQUEST, RELEASE, RELEASE, RELEASE);
    assertThat(floor.state()).isEqualTo(State.HAS_NO_PERMISSION);
  }

  @Test
  void aDenialGivesItsCause() {
    CompletableFuture<Void> grant = floor.press(0);
    floor.receive(message(DENY).with(FloorField.REJECT_CAUSE, RejectCause.DENY_RECEIVE_ONLY));
    assertThatThrownBy(grant::join).hasMessageContaining("may only listen");
  }

  @Test
  void aQueuedRequestOutlastsOtherTalkers() {
    CompletableFuture<Void> grant = floor.press(0);
    floor.receive(place(2));
    floor.receive(message(TAKEN));
    seconds(60);
    floor.askQueuePosition();
    floor.receive(place(1));
    seconds(60);
    assertThat(grant).isNotDone();
    floor.receive(message(GRANTED));
    assertThat(grant).isCompleted();
    assertThat(sentTypes()).containsExactly(REQUEST, QUEUE_POSITION_REQUEST);
    assertThat(events)
        .containsSubsequence(
            new ClientEvent.FloorQueued(null, 2), new ClientEvent.FloorQueued(null, 1));
  }

  @Test
  void anUnansweredPositionRequestLeavesTheQueue() {
    CompletableFuture<Void> grant = floor.press(0);
    floor.receive(place(1));
    floor.askQueuePosition();
    seconds(3);
    assertThat(sentTypes()).hasSize(5).endsWith(QUEUE_POSITION_REQUEST, RELEASE);
    assertThat(grant).isCompletedExceptionally();
  }

  @Test
  void aRevokedTalkerReleases() {
    floor.press(0);
    floor.receive(message(GRANTED));
    floor.receive(message(REVOKE).with(FloorField.REJECT_CAUSE, RejectCause.REVOKE_PREEMPTED));
    assertThat(events).endsWith(new ClientEvent.FloorRevoked(null, "pre-empted"));
    floor.voiceReceived();
    seconds(10);
    assertThat(sentTypes()).containsExactly(REQUEST, RELEASE);
  }

  @Test
  void onlyADualFloorLetsTheTalkerGoOnPastAFloorTaken() {
    floor.press(0);
    floor.receive(message(GRANTED));
    floor.receive(message(TAKEN).with(FloorField.INDICATOR, FloorIndicator.DUAL_FLOOR));
    assertThat(floor.state()).isEqualTo(State.HAS_PERMISSION);
    floor.receive(message(TAKEN));
    assertThat(floor.state()).isEqualTo(State.HAS_NO_PERMISSION);
    assertThat(events).hasAtLeastOneElementOfType(ClientEvent.FloorRevoked.class);
  }

  @Test
  void anImplicitRequestIsSentAgainOnlyWhenNeeded() {
    invite(true, true);
    assertThat(floor.press(0)).isCompleted();
    invite(true, false);
    assertThat(floor.press(0)).isNotDone();
    assertThat(sent).isEmpty();
    seconds(1);
    assertThat(sentTypes()).containsExactly(REQUEST);
    invite(false, false);
    assertThat(sentTypes()).containsExactly(REQUEST, REQUEST);
  }

  @Test
  void theEndOfAnotherTalkerLeavesTheUserTalking() {
    floor.press(0);
    floor.receive(message(GRANTED));
    floor.receive(message(TAKEN).with(FloorField.INDICATOR, FloorIndicator.MULTI_TALKER));
    floor.receive(
        message(FloorMessageType.RELEASE_MULTI_TALKER).with(FloorField.USER_ID, "sip:b@x"));
    assertThat(events).endsWith(new ClientEvent.TalkerStopped(null, Optional.of("sip:b@x")));
    floor.receive(message(IDLE).with(FloorField.INDICATOR, FloorIndicator.DUAL_FLOOR));
    seconds(10);
    assertThat(floor.state()).isEqualTo(State.HAS_PERMISSION);
    assertThat(events).doesNotContain(new ClientEvent.FloorIdle(null));
  }

  @Test
  void aListenerToABroadcastIsDeniedWithoutAsking() {
    floor.receive(message(TAKEN).with(FloorField.PERMISSION_TO_REQUEST, false));
    assertThatThrownBy(floor.press(0)::join).hasMessageContaining("may only listen");
    assertThat(sent).isEmpty();
  }

  @Test
  void aGrantMayBeatTheAnswerToAnUpgradeAndARefusalEndsTheWait() {
    floor.expectImplicitRequest();
    CompletableFuture<Void> refused = floor.press(0);
    seconds(10);
    floor.abandonImplicitRequest();
    assertThat(refused).isCompletedExceptionally();
    floor.expectImplicitRequest();
    floor.receive(message(GRANTED));
    floor.requestedImplicitly(answer(true, false));
    floor.abandonImplicitRequest();
    assertThat(floor.state()).isEqualTo(State.HAS_PERMISSION);
    assertThat(sent).isEmpty();
  }

  @Test
  void theFloorShowsIdleWhenVoiceStopsAndFloorIdleIsLost() {
    floor.receive(message(TAKEN).with(FloorField.GRANTED_PARTY, "sip:bob@x"));
    seconds(3);
    floor.voiceReceived();
    seconds(3);
    assertThat(events).containsExactly(new ClientEvent.FloorTaken(null, Optional.of("sip:bob@x")));
    seconds(1);
    assertThat(events).endsWith(new ClientEvent.FloorIdle(null));
  }

  @Test
  void whateverHappensAPressIsPendingExactlyWhileItWaits() {
    Random random = new Random(4);
    CompletableFuture<Void> grant = floor.press(0);
    for (int i = 0; i < 20_000; i++) {
      switch (random.nextInt(8)) {
        case 0 -> grant = floor.press(random.nextInt(256));
        case 1 -> floor.release();
        case 2 -> seconds(random.nextInt(3));
        case 3 -> floor.voiceReceived();
        case 4 -> floor.askQueuePosition();
        case 5 -> floor.receive(place(253 + random.nextInt(3)));
        default -> floor.receive(message(FloorMessageType.values()[random.nextInt(11)]));
      }
      boolean waiting = floor.state() == State.PENDING_REQUEST || floor.state() == State.QUEUED;
      assertThat(grant.isDone()).as("step %d in %s", i, floor.state()).isNotEqualTo(waiting);
    }
    floor.close(new ClientException("over"));
    assertThat(clock.pending()).isZero();
  }
}
