package org.tenfour.participating;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.tenfour.call.CallHome;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Caller;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Permission;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.wire.id.GroupId;

/** The originating participating function. */
@Singleton
public final class Originating {
  private final Directory directory;
  private final ActiveCalls active;
  private final CallHome local;
  private final String domain;

  @Inject
  public Originating(Directory directory, ActiveCalls active, CallHome local, Settings settings) {
    this.directory = directory;
    this.active = active;
    this.local = local;
    domain = settings.get(Keys.DOMAIN);
  }

  /**
   * TS 24.379 10.1.1.3.1.1, for a user who has been authenticated.
   *
   * @throws org.tenfour.refusal.RefusedException at the first check that fails
   */
  public Seat call(User user, CallRequest request, Caller caller) {
    if (request.type() == SessionType.PREARRANGED
        && !user.permissions().allows(Permission.PREARRANGED_GROUP_CALL)) {
      throw Warning.PREARRANGED_NOT_AUTHORISED.refusal().exception();
    }
    if (request.terms() == null) {
      throw Refusal.noSpeechCodec().exception();
    }
    if (active.besides(user.id(), request.group()) >= user.maxGroupCalls()) {
      throw Warning.MAX_GROUP_CALLS_REACHED.refusal().exception();
    }
    CallHome home = homeOf(request.group());
    active.track(request.group(), caller);
    return home.request(request, caller);
  }

  private CallHome homeOf(GroupId group) {
    boolean foreign = group.uri().startsWith("sip:") && !group.uri().endsWith("@" + domain);
    if (foreign && directory.view().group(group).isEmpty()) {
      throw Warning.NO_CONTROLLING_FUNCTION.refusal().exception();
    }
    return local;
  }
}
