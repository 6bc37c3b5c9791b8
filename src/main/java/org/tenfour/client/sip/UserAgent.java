package org.tenfour.client.sip;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.sip.SipMessage;

/** Matches messages to transactions and dialogs, answers challenges, and keeps the link open. */
public final class UserAgent {
  public static final String ALLOW =
      "INVITE, ACK, CANCEL, BYE, UPDATE, OPTIONS, NOTIFY, INFO, MESSAGE";

  /** Under the 30 s for which some NATs remember a UDP flow. */
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(25);

  /** AKA takes two when it resynchronises, and a nonce may go stale on the way. */
  private static final int MAX_CHALLENGES = 3;

  private static final int MAX_SERVER_TRANSACTIONS = 10_000;
  private static final Set<String> DIALOG_METHODS = Set.of("INVITE", "UPDATE", "SUBSCRIBE");

  /** The layer above. */
  public interface Owner {
    /** An INVITE outside any dialog. */
    void invited(ServerTransaction invite);

    /** A MESSAGE outside any dialog. */
    void messaged(ServerTransaction message);

    /** The link is gone, and the agent closed. */
    void lost(IOException cause);
  }

  private record Joined(Dialog dialog, Consumer<ServerTransaction> handler) {}

  private final SipLink link;
  private final Scheduler clock;
  private final Authenticator authenticator;
  private final Map<String, ClientTransaction> sent = new HashMap<>();
  private final Map<String, ServerTransaction> received = new HashMap<>();
  private final Map<String, Joined> dialogs = new HashMap<>();
  private Timer keepAlive = Timer.STOPPED;
  private @Nullable IOException closed;

  public UserAgent(SipLink link, Scheduler clock, Authenticator authenticator) {
    this.link = link;
    this.clock = clock;
    this.authenticator = authenticator;
  }

  public void start(Owner owner) {
    link.listen(
        new SipLink.Listener() {
          @Override
          public void received(SipMessage message) {
            if (message.isRequest()) {
              receiveRequest(message, owner);
            } else {
              Optional.ofNullable(sent.get(ClientTransaction.key(message)))
                  .ifPresent(transaction -> transaction.receive(message));
            }
          }

          @Override
          public void lost(IOException cause) {
            close(cause);
            owner.lost(cause);
          }
        });
    scheduleKeepAlive();
  }

  /** Where this agent is reached, for a Contact header. */
  public String contactUri() {
    return "sip:" + sentBy() + ";transport=" + link.transport().parameter();
  }

  /** Sends a request that the dialog made. A 2xx to an INVITE is acknowledged here. */
  public Exchange send(Dialog dialog, SipMessage request) {
    Exchange exchange = new Exchange();
    attempt(exchange, dialog, request, 0);
    return exchange;
  }

  /** Passes the dialog's requests to a handler, which may throw {@link MalformedException}. */
  public void join(Dialog dialog, Consumer<ServerTransaction> handler) {
    dialogs.put(dialog.key(), new Joined(dialog, handler));
  }

  public void leave(Dialog dialog) {
    dialogs.remove(dialog.key());
  }

  public boolean isClosed() {
    return closed != null;
  }

  /** Closes the link and fails every open request with the cause. */
  public void close(IOException cause) {
    if (closed == null) {
      closed = cause;
      keepAlive.cancel();
      link.close();
      dialogs.clear();
      List.copyOf(received.values()).forEach(ServerTransaction::end);
      List.copyOf(sent.values()).forEach(transaction -> transaction.end(cause));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the exchange carries the outcome
  private void attempt(Exchange exchange, Dialog dialog, SipMessage request, int challenges) {
    ClientTransaction transaction = begin(dialog, withVia(request));
    transaction.onRinging(exchange::rang);
    transaction.onReliable(
        progress -> {
          dialog.confirm(progress);
          exchange.progressed(progress);
          String rack = progress.required("RSeq") + " " + progress.sequence() + " INVITE";
          send(dialog, dialog.request("PRACK").with("RAck", rack));
        });
    transaction.proceeding().runAfterBoth(exchange.cancelled(), () -> cancel(dialog, transaction));
    transaction
        .answer()
        .thenAccept(response -> answered(exchange, dialog, request, response, challenges))
        .exceptionally(
            failure -> {
              exchange.answer().completeExceptionally(failure);
              return null;
            });
  }

  private void answered(
      Exchange exchange, Dialog dialog, SipMessage request, SipMessage response, int challenges) {
    boolean proxy = response.status() == 407;
    if ((proxy || response.status() == 401)
        && challenges < MAX_CHALLENGES
        && !exchange.cancelled().isDone()) {
      Optional<String> credentials =
          authenticator.answer(
              request, response.lines(proxy ? "Proxy-Authenticate" : "WWW-Authenticate"));
      if (credentials.isPresent()) {
        SipMessage again =
            request
                .replacing("CSeq", dialog.nextSequence() + " " + request.method())
                .replacing(proxy ? "Proxy-Authorization" : "Authorization", credentials.get());
        attempt(exchange, dialog, again, challenges + 1);
        return;
      }
    }
    if (response.isSuccess() && DIALOG_METHODS.contains(request.method())) {
      dialog.confirm(response);
    }
    exchange.answer().complete(response);
  }

  private void cancel(Dialog dialog, ClientTransaction invite) {
    if (!invite.answer().isDone()) {
      invite.startTimeout();
      begin(dialog, invite.cancel());
    }
  }

  private ClientTransaction begin(Dialog dialog, SipMessage request) {
    String key = ClientTransaction.key(request);
    ClientTransaction transaction =
        new ClientTransaction(
            request, link, clock, response -> ack(dialog, response), () -> sent.remove(key));
    if (closed == null) {
      sent.put(key, transaction);
      transaction.start();
    } else {
      transaction.end(closed);
    }
    return transaction;
  }

  private SipMessage ack(Dialog dialog, SipMessage success) {
    dialog.confirm(success);
    return withVia(dialog.request("ACK", success.sequence()));
  }

  private SipMessage withVia(SipMessage request) {
    return request.replacing(
        "Via",
        "SIP/2.0/" + link.transport() + " " + sentBy() + ";rport;branch=z9hG4bK" + Tokens.next());
  }

  private String sentBy() {
    String host = NetUtil.toAddressString(link.local().getAddress());
    return NetUtil.toSocketAddressString(host, link.local().getPort());
  }

  private void receiveRequest(SipMessage request, Owner owner) {
    ServerTransaction invite = received.get(ServerTransaction.key(request, "INVITE"));
    String key = ServerTransaction.key(request, request.method());
    ServerTransaction repeated = received.get(key);
    if (request.method().equals("ACK")) {
      Optional.ofNullable(invite).ifPresent(transaction -> transaction.ack(request));
    } else if (repeated != null) {
      repeated.repeat();
    } else if (received.size() >= MAX_SERVER_TRANSACTIONS) {
      link.send(request.response(503, "Service Unavailable"));
    } else {
      var transaction = new ServerTransaction(request, link, clock, () -> received.remove(key));
      received.put(key, transaction);
      try {
        if (request.method().equals("CANCEL") && invite != null) {
          transaction.respond(
              invite.response(200, "OK").replacing("CSeq", request.required("CSeq")));
          invite.cancel();
        } else {
          dispatch(transaction, owner);
        }
      } catch (MalformedException e) {
        transaction.refuse(400, "Bad Request", String.valueOf(e.getMessage()));
      }
    }
  }

  private void dispatch(ServerTransaction transaction, Owner owner) {
    SipMessage request = transaction.request();
    String method = request.method();
    Joined joined = dialogs.get(Dialog.key(request.callId(), request.tag("To")));
    List<String> unsupported =
        request.list("Require").stream().filter(tag -> !tag.equalsIgnoreCase("timer")).toList();
    if (!List.of(ALLOW.split(", ")).contains(method)) {
      transaction.respond(transaction.response(405, "Method Not Allowed").with("Allow", ALLOW));
    } else if (!unsupported.isEmpty()) {
      transaction.respond(
          transaction
              .response(420, "Bad Extension")
              .with("Unsupported", String.join(", ", unsupported)));
    } else if (method.equals("OPTIONS") && (joined != null || request.tag("To").isEmpty())) {
      transaction.respond(
          transaction.response(200, "OK").with("Allow", ALLOW).with("Supported", "timer"));
    } else if (method.equals("INVITE") && request.tag("To").isEmpty()) {
      owner.invited(transaction);
    } else if (method.equals("MESSAGE") && request.tag("To").isEmpty()) {
      owner.messaged(transaction);
    } else if (joined == null || method.equals("CANCEL")) {
      transaction.respond(481, "Call/Transaction Does Not Exist");
    } else if (joined.dialog().receive(request)) {
      joined.handler().accept(transaction);
    } else {
      transaction.refuse(500, "Server Internal Error", "CSeq is out of order");
    }
  }

  private void scheduleKeepAlive() {
    keepAlive =
        clock.after(
            KEEP_ALIVE,
            () -> {
              scheduleKeepAlive();
              link.sendKeepAlive();
            });
  }
}
