package org.tenfour.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Ue;

/** A group of three, and the ways in which their calls go. */
final class Crew implements AutoCloseable {
  enum Fate {
    COMPLETED(Crew::complete, false),
    CANCELLED_AT_ONCE(Crew::cancelAtOnce, false),
    CANCELLED_WHILE_RINGING(Crew::cancelWhileRinging, false),
    CANCEL_RACES_THE_200(Crew::raceTheAnswer, true),
    CANCEL_AFTER_THE_200(Crew::cancelAfterTheAnswer, false),
    INVITEES_200_CROSSES_CANCEL(Crew::acceptAcrossCancel, false),
    NEVER_ACKNOWLEDGED(Crew::neverAcknowledge, true),
    NEVER_ANSWERED(Crew::neverAnswer, true),
    DECLINED(Crew::decline, false),
    ALL_VANISH(Crew::establish, true),
    CALLER_DISCONNECTS(Crew::disconnect, true),
    BYE_NEVER_ANSWERED(Crew::ignoreBye, false);

    private final Consumer<Crew> script;

    /** Whether the call leaves its crew unfit for another. */
    final boolean last;

    Fate(Consumer<Crew> script, boolean last) {
      this.script = script;
      this.last = last;
    }
  }

  private final String group;
  private final Handset caller;
  private final Handset second;
  private final Handset third;

  Crew(Lab lab, String group, String transport) {
    this.group = group;
    lab.put(
        "groups/" + group,
        "{'members':[{'id':'%s'},{'id':'%s'},{'id':'%s'}]}"
            .formatted(Lab.id(group + "-a"), Lab.id(group + "-b"), Lab.id(group + "-c")));
    caller = member(lab, group + "-a", transport);
    second = member(lab, group + "-b", transport);
    third = member(lab, group + "-c", transport);
  }

  private Handset member(Lab lab, String name, String transport) {
    lab.put("users/" + name, "{'password':'" + Ue.PASSWORD + "'}");
    return new Handset(new Ue(lab, name, transport).ready(group));
  }

  void call(Fate fate) {
    try {
      caller.dial(group);
      fate.script.accept(this);
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(fate + " in " + group + ": " + e.getMessage(), e);
    }
  }

  private void establish() {
    second.accept();
    third.accept();
    assertThat(caller.outcome()).isEqualTo(200);
  }

  private void complete() {
    establish();
    caller.hangUp();
    inviteesFinish();
  }

  private void inviteesFinish() {
    second.hangUp();
    third.ok("BYE");
  }

  private void cancelAtOnce() {
    cancel();
    bothRing();
    second.obeyCancel();
    third.obeyCancel();
  }

  private void cancelWhileRinging() {
    bothRing();
    cancel();
    second.obeyCancel();
    third.obeyCancel();
  }

  private void raceTheAnswer() {
    bothRing();
    second.sendAcceptance();
    caller.cancel();
    int status = caller.outcome();
    assertThat(status).isIn(200, 487);
    if (status == 200) {
      caller.hangUp();
    }
    second.ok("BYE");
    third.obeyCancel();
  }

  private void cancelAfterTheAnswer() {
    second.accept();
    third.accept();
    caller.cancel();
    assertThat(caller.finalResponse("CANCEL").status()).isIn(200, 481);
    int status = caller.outcome();
    assertThat(status).isIn(200, 487); // Floor Taken may be just ahead of the 200
    if (status == 200) {
      caller.hangUp();
    }
    inviteesFinish();
  }

  private void acceptAcrossCancel() {
    bothRing();
    cancel();
    second.ok("CANCEL");
    second.sendAcceptance();
    second.request("ACK");
    second.ok("BYE");
    third.obeyCancel();
  }

  private void neverAcknowledge() {
    second.accept();
    third.accept();
    assertThat(caller.finalResponse("INVITE").status()).isEqualTo(200);
    second.hangUp();
    third.hangUp();
  }

  private void neverAnswer() {
    second.ring();
    third.awaitInvitation();
  }

  private void decline() {
    bothRing();
    second.decline(486);
    third.decline(603);
    assertThat(caller.outcome()).isIn(480, 486, 603);
  }

  private void disconnect() {
    establish();
    caller.ue.close();
  }

  private void ignoreBye() {
    establish();
    caller.hangUp();
    second.hangUp();
    third.request("BYE");
  }

  private void bothRing() {
    second.ring();
    third.ring();
  }

  private void cancel() {
    caller.cancel();
    assertThat(caller.finalResponse("CANCEL").status()).isEqualTo(200);
    assertThat(caller.outcome()).isEqualTo(487);
  }

  @Override
  public void close() {
    List.of(caller, second, third).forEach(handset -> handset.ue.close());
  }
}
