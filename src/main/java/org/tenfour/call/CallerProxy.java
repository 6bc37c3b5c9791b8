package org.tenfour.call;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.xml.McpttInfo;

/** Stands between a caller and a call's home, and passes on what a subclass leaves alone. */
public abstract class CallerProxy implements Caller {
  private final Caller caller;

  protected CallerProxy(Caller caller) {
    this.caller = caller;
  }

  @Override
  public final void cleared(Map<String, String> headers) {
    caller.cleared(headers);
  }

  @Override
  public void admit(Admission admission) {
    caller.admit(admission);
  }

  @Override
  public void progress(SessionId session, Progress progress) {
    caller.progress(session, progress);
  }

  @Override
  public void refuse(Refusal refusal) {
    caller.refuse(refusal);
  }

  @Override
  public final void awaitsRequired(SessionId session) {
    caller.awaitsRequired(session);
  }

  @Override
  public final Party party() {
    return caller.party();
  }

  @Override
  public final boolean needsOwnPorts() {
    return caller.needsOwnPorts();
  }

  @Override
  public final void announce(Notice notice, Urgency urgency) {
    caller.announce(notice, urgency);
  }

  @Override
  public final void knows(Urgency urgency) {
    caller.knows(urgency);
  }

  @Override
  public final void inform(Notice notice) {
    caller.inform(notice);
  }

  @Override
  public final void release() {
    caller.release();
  }

  @Override
  public void release(McpttInfo parting) {
    caller.release(parting);
  }

  @Override
  public final boolean engaged() {
    return caller.engaged();
  }

  @Override
  public final CompletionStage<Void> ended() {
    return caller.ended();
  }

  @Override
  public final CompletionStage<Optional<String>> nameDialog() {
    return caller.nameDialog();
  }
}
