package org.tenfour.ambient;

import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.tenfour.audit.Deed;
import org.tenfour.call.SessionId;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** One ambient listening call that was allowed, from its entry in the audit log to its last. */
public final class Use {
  static final String ACTION = "ambient-listening";

  private final SessionId id = SessionId.random();
  private final Listening listening;
  private final Instant started;
  private final CompletableFuture<McpttInfo> released = new CompletableFuture<>();
  private final CompletableFuture<String> cause = new CompletableFuture<>();
  private volatile boolean answered;
  private volatile boolean controlledHere;

  Use(Listening listening, Instant started) {
    this.listening = listening;
    this.started = started;
  }

  public SessionId id() {
    return id;
  }

  public Listening listening() {
    return listening;
  }

  public Instant started() {
    return started;
  }

  public boolean isAnswered() {
    return answered;
  }

  void answer() {
    answered = true;
  }

  void control() {
    controlledHere = true;
  }

  boolean isControlledHere() {
    return controlledHere;
  }

  /** Has the server end the call. */
  void release(McpttInfo reason) {
    note(reason);
    released.complete(reason);
  }

  void onRelease(Consumer<McpttInfo> action) {
    released.minimalCompletionStage().thenAccept(action);
  }

  /** The first cause of the end is the one that is logged. */
  void note(String why) {
    cause.complete(why);
  }

  void note(McpttInfo parting) {
    parting.get(McpttParam.RELEASE_REASON).ifPresent(this::note);
  }

  void note(Refusal refusal) {
    note(inWords(refusal));
  }

  Deed beginning() {
    return deed(listening.caller().uri(), listening.type().text(), Deed.Outcome.ALLOWED, "");
  }

  Deed releaseByAdministrator() {
    return deed(Deed.ADMINISTRATOR, "release", Deed.Outcome.DONE, "");
  }

  Deed end() {
    return deed(
        listening.caller().uri(),
        "end",
        answered ? Deed.Outcome.DONE : Deed.Outcome.FAILED,
        ": " + cause.getNow("ended by a party"));
  }

  static String inWords(Refusal refusal) {
    return (refusal.status() + " " + refusal.warning()).strip();
  }

  private Deed deed(String actor, String what, Deed.Outcome outcome, String more) {
    return new Deed(
        actor, ACTION + "." + what, listening.called().uri(), outcome, "call " + id + more);
  }
}
