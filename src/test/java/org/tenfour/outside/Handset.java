package org.tenfour.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.tenfour.lab.Call;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** A handset in one call at a time, for exchanges in which messages cross. */
final class Handset {
  final Ue ue;
  private final List<Sip> unclaimed = new ArrayList<>();
  private Sip invite;
  private Call call;

  Handset(Ue ue) {
    this.ue = ue;
  }

  void dial(String group) {
    invite = ue.link.send(ue.inviteRequest(group));
  }

  void cancel() {
    ue.link.send(Ue.sameTransaction("CANCEL", invite));
  }

  /** The status of its INVITE, which it acknowledges. */
  int outcome() {
    Sip response = finalResponse("INVITE");
    if (response.status() == 200) {
      call = Call.outgoing(ue, response);
      call.ack(response);
    } else {
      ue.link.send(Ue.sameTransaction("ACK", invite).set("To", response.header("To")));
    }
    return response.status();
  }

  void awaitInvitation() {
    invite = take(message -> message.startLine().startsWith("INVITE "));
  }

  void ring() {
    awaitInvitation();
    ue.link.send(ue.response(invite, 180));
  }

  void sendAcceptance() {
    ue.link.send(ue.acceptance(invite));
  }

  void accept() {
    awaitInvitation();
    Sip ok = ue.link.send(ue.acceptance(invite));
    request("ACK");
    // The dialog as seen from here: the server's Contact, with From and To changing places.
    call =
        Call.outgoing(ue, invite.copy().set("From", ok.header("To")).set("To", ok.header("From")));
    ue.useMediaOf(invite);
    awaitFloorTaken();
  }

  private void awaitFloorTaken() {
    int subtype;
    do {
      subtype = ue.floor.receive()[0] & 0x1F;
    } while (subtype != Floor.TAKEN);
  }

  void decline(int status) {
    ue.link.send(ue.response(invite, status));
    request("ACK");
  }

  void obeyCancel() {
    ok("CANCEL");
    decline(487);
  }

  void hangUp() {
    ue.link.send(call.request("BYE"));
    assertThat(finalResponse("BYE").status()).isEqualTo(200);
  }

  void ok(String method) {
    ue.link.send(ue.response(request(method), 200));
  }

  Sip request(String method) {
    return take(message -> inCall(message) && message.startLine().startsWith(method + " "));
  }

  Sip finalResponse(String method) {
    return take(
        message ->
            inCall(message)
                && message.startLine().matches("SIP/2.0 [2-6].*")
                && message.method().equals(method));
  }

  private boolean inCall(Sip message) {
    return message.header("Call-ID").equals(invite.header("Call-ID"));
  }

  private Sip take(Predicate<Sip> wanted) {
    while (unclaimed.stream().noneMatch(wanted)) {
      try {
        Sip message = ue.link.next();
        if (!message.startLine().startsWith("SIP/2.0 100")) {
          unclaimed.add(message);
        }
      } catch (RuntimeException e) {
        throw new AssertionError(ue.name + " waits in vain, and holds only " + unclaimed, e);
      }
    }
    Sip found = unclaimed.stream().filter(wanted).findFirst().orElseThrow();
    unclaimed.remove(found);
    return found;
  }
}
