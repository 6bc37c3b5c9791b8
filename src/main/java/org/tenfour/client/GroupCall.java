package org.tenfour.client;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.sip.Dialog;
import org.tenfour.client.sip.Exchange;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** An on-demand prearranged group call, made (TS 24.379 10.1.1.2.1.1) or received (.2). */
final class GroupCall implements Call {
  private record Leg(Dialog dialog, CallMedia media, CallSession session) {}

  private record Invitation(ServerTransaction invite, SessionDescription offer) {}

  private final Line line;
  private final GroupId group;
  private final CompletableFuture<Void> established = new CompletableFuture<>();
  private final CompletableFuture<String> ended = new CompletableFuture<>();
  private final List<Runnable> waiting = new ArrayList<>();
  private @Nullable Leg leg;
  private @Nullable Exchange calling;
  private @Nullable Invitation ringing;
  private @Nullable CompletableFuture<Void> leaving;
  private @Nullable ClientException over;

  GroupCall(Line line, GroupId group) {
    this.line = line;
    this.group = group;
  }

  void dial(boolean implicitRequest) {
    open(line.dialog()).ifPresent(opened -> invite(opened, implicitRequest));
  }

  /** TS 24.379 6.2.3. */
  void invited(ServerTransaction invite, SessionDescription offer, McpttInfo info) {
    boolean manual =
        line.options().manualAnswer()
            || invite
                .request()
                .value("Answer-Mode")
                .filter(mode -> mode.value().equalsIgnoreCase("Manual"))
                .isPresent();
    ringing = new Invitation(invite, offer);
    invite.onCancel(() -> end("cancelled by the caller"));
    line.events()
        .accept(new ClientEvent.IncomingCall(this, info.get(McpttParam.CALLING_USER_ID), manual));
    if (manual) {
      invite.respond(invite.response(180, "Ringing").with("Contact", line.contact()));
    } else {
      accept();
    }
  }

  @Override
  public GroupId group() {
    return group;
  }

  @Override
  public CompletableFuture<Void> established() {
    return established.copy();
  }

  @Override
  public CompletableFuture<String> ended() {
    return ended.copy();
  }

  @Override
  public CompletableFuture<Void> answer() {
    return Futures.on(
        line.loop(),
        () -> {
          accept();
          return established;
        });
  }

  @Override
  public CompletableFuture<Void> decline() {
    return Futures.on(
        line.loop(),
        () -> {
          if (ringing == null) {
            throw new ClientException("the call is not ringing");
          }
          return leave();
        });
  }

  @Override
  public CompletableFuture<Void> hangUp() {
    return Futures.on(line.loop(), this::leave);
  }

  @Override
  public CompletableFuture<Void> press(int priority) {
    if (priority < 0 || priority > 255) {
      throw new IllegalArgumentException("a floor priority is 0 to 255, not " + priority);
    }
    return whenEstablished(media -> media.floor().press(priority));
  }

  @Override
  public CompletableFuture<Void> release() {
    return whenEstablished(
        media -> {
          media.release();
          return Futures.done();
        });
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // the answer is an event
  public void askQueuePosition() {
    whenEstablished(
        media -> {
          media.floor().askQueuePosition();
          return Futures.done();
        });
  }

  @Override
  public CompletableFuture<Void> send(short[] speech) {
    return whenEstablished(media -> media.send(speech));
  }

  CompletableFuture<Void> leave() {
    if (leaving != null) {
      return leaving;
    }
    CompletableFuture<Void> left = Futures.settled(ended);
    if (ringing != null) {
      var declined = Warning.INVITATION_DECLINED.refusal();
      ringing.invite().refuse(declined.status(), "Temporarily Unavailable", declined.warning());
      end("declined");
    } else if (calling != null) {
      calling.cancel();
    } else if (leg != null && over == null) {
      left = leg.session().bye();
      end("hung up");
    }
    leaving = left;
    return left;
  }

  /** Frees everything, and sends nothing. */
  void end(String reason, ClientException cause) {
    if (over != null) {
      return;
    }
    over = cause;
    ringing = null;
    calling = null;
    if (leg != null) {
      leg.session().stop();
      leg.media().close(cause);
    }
    line.events().accept(new ClientEvent.CallEnded(this, reason));
    established.completeExceptionally(cause);
    runWaiting();
    ended.complete(reason);
  }

  private void end(String reason) {
    end(reason, new ClientException("the call is over: " + reason));
  }

  private void fail(ClientException cause) {
    end(String.valueOf(cause.getMessage()), cause);
  }

  private Optional<Leg> open(Dialog dialog) {
    try {
      CallMedia media = new CallMedia(line, this);
      leg = new Leg(dialog, media, new CallSession(line, dialog, media, this::end));
    } catch (IOException e) {
      if (ringing != null) {
        ringing.invite().refuse(500, "Server Internal Error", "no media port is free");
      }
      fail(new ClientException("cannot open a media port: " + e.getMessage(), e));
    }
    return Optional.ofNullable(leg);
  }

  private void invite(Leg opened, boolean implicitRequest) {
    McpttInfo info =
        McpttInfo.EMPTY
            .with(McpttParam.SESSION_TYPE, "prearranged")
            .with(McpttParam.REQUEST_URI, group.uri())
            .with(McpttParam.CLIENT_ID, line.options().clientId());
    SipMessage request =
        opened
            .session()
            .request(line.request(opened.dialog(), "INVITE"))
            .with("Accept-Contact", "*;" + Line.MCPTT_TAG + ";require;explicit")
            .with("Accept-Contact", "*;" + Line.ICSI_TAG + ";require;explicit");
    request = Line.with(request, opened.media().offer(implicitRequest).toPart(), info.toPart());
    Exchange exchange = line.agent().send(opened.dialog(), request);
    calling = exchange;
    Futures.then(
        exchange.answer(),
        (response, failure) -> {
          calling = null;
          if (failure != null) {
            fail(Futures.cause(failure));
          } else {
            answered(opened, response, implicitRequest);
          }
        });
  }

  private void answered(Leg opened, SipMessage response, boolean implicitRequest) {
    if (response.isSuccess()) {
      opened.session().accepted(response);
      Optional<SessionDescription> answer = CallSession.answerIn(response);
      if (leaving != null) {
        // The 200 crossed our CANCEL.
        opened.session().drop("cancelled");
      } else if (answer.isEmpty()) {
        opened.session().drop("the server's answer lacks AMR-WB or floor control");
      } else {
        establish(opened, answer.get(), implicitRequest);
      }
    } else if (leaving != null) {
      end("cancelled");
    } else if (opened.session().lengthen(response)) {
      invite(opened, implicitRequest);
    } else {
      fail(new RequestRefusedException("call to " + group, response));
    }
  }

  private void accept() {
    Invitation invitation = ringing;
    if (invitation == null) {
      return;
    }
    McpttInfo info = McpttInfo.EMPTY.with(McpttParam.CALLED_PARTY_ID, line.options().id());
    open(Dialog.answering(invitation.invite()))
        .ifPresent(
            opened -> {
              ringing = null;
              SipMessage ok =
                  Line.with(
                      invitation.invite().response(200, "OK"),
                      opened.media().answer(invitation.offer()).toPart(),
                      info.toPart());
              opened.session().accept(invitation.invite(), ok);
              establish(opened, invitation.offer(), false);
            });
  }

  private void establish(Leg opened, SessionDescription remote, boolean implicitRequest) {
    line.events().accept(new ClientEvent.CallEstablished(this));
    opened.media().connect(remote, implicitRequest);
    established.complete(null);
    runWaiting();
  }

  /** Keeps the user's order, which dependents of one future would not. */
  private CompletableFuture<Void> whenEstablished(
      Function<CallMedia, CompletableFuture<Void>> action) {
    CompletableFuture<Void> result = new CompletableFuture<>();
    line.loop()
        .execute(
            () -> {
              waiting.add(() -> Futures.relay(() -> action.apply(media()), result));
              if (established.isDone()) {
                runWaiting();
              }
            });
    return result;
  }

  private CallMedia media() {
    if (over != null || leg == null) {
      throw over == null ? new ClientException("the call is not established") : over;
    }
    return leg.media();
  }

  private void runWaiting() {
    List<Runnable> due = List.copyOf(waiting);
    waiting.clear();
    due.forEach(Runnable::run);
  }
}
