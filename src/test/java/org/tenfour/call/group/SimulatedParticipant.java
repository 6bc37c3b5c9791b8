package org.tenfour.call.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.tenfour.call.Admission;
import org.tenfour.call.Caller;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Party;
import org.tenfour.call.Seat;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.RemoteMedia;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.sdp.FloorParameters;

/** A participant with nothing behind it, which holds the call to the seam's rules. */
final class SimulatedParticipant implements Caller, Invitee {
  final Party party;
  Seat seat;
  Runnable onAdmission = () -> {};
  Invitation invitation;
  Admission admission;
  Refusal refusal;
  boolean accepted;
  final List<Notice> announced = new ArrayList<>();

  /** The urgency of the call as it was last told. */
  Urgency urgency = Urgency.NORMAL;

  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  SimulatedParticipant(Party party) {
    this.party = party;
  }

  static MediaTerms terms(boolean implicitRequest) {
    AmrFormat format = new AmrFormat(96, true);
    InetSocketAddress nowhere = InetSocketAddress.createUnresolved("handset", 1);
    return new MediaTerms(
        new RemoteMedia(nowhere, nowhere, null, List.of(format), format, true),
        new FloorParameters(true, OptionalInt.of(15), implicitRequest, implicitRequest),
        false);
  }

  boolean isRinging() {
    return invitation != null && !accepted && !hasEnded();
  }

  boolean isInTheCall() {
    return (accepted || admission != null) && !hasEnded();
  }

  boolean hasEnded() {
    return ended.isDone();
  }

  int port() {
    return (admission != null ? admission.media() : invitation.media()).voicePort();
  }

  void accept() {
    accepted = true;
    ((OfferedSeat) seat).accept(terms(false));
  }

  void decline(Refusal why) {
    ended.complete(null);
    ((OfferedSeat) seat).decline(why);
  }

  void leave() {
    ended.complete(null);
    seat.leave();
  }

  @Override
  public void invite(Invitation offered, OfferedSeat offeredSeat) {
    assertThat(invitation).as("an earlier invitation").isNull();
    invitation = offered;
    urgency = offered.urgency();
    seat = offeredSeat;
  }

  @Override
  public void move(LocalMedia ports) {
    throw new AssertionError("it is not behind NAT");
  }

  @Override
  public void admit(Admission given) {
    assertUnanswered();
    admission = given;
    urgency = given.sequel().urgency();
    onAdmission.run();
  }

  @Override
  public void refuse(Refusal why) {
    assertUnanswered();
    refusal = why;
    ended.complete(null);
  }

  private void assertUnanswered() {
    assertThat(admission).as("an earlier admission").isNull();
    assertThat(refusal).as("an earlier refusal").isNull();
  }

  @Override
  public void announce(Notice notice, Urgency next) {
    announced.add(notice);
    urgency = next;
  }

  @Override
  public void knows(Urgency next) {
    urgency = next;
  }

  @Override
  public void inform(Notice notice) {
    throw new AssertionError("it is no other group");
  }

  @Override
  public void release() {
    ended.complete(null);
  }

  @Override
  public Party party() {
    return party;
  }

  @Override
  public boolean needsOwnPorts() {
    return false;
  }

  @Override
  public boolean engaged() {
    return isInTheCall();
  }

  @Override
  public CompletionStage<Void> ended() {
    return ended;
  }
}
