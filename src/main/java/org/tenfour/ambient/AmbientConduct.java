package org.tenfour.ambient;

import org.tenfour.call.Conduct;
import org.tenfour.call.Ending;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.FloorRules;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.xml.McpttInfo;

/** The controlling function's part in one ambient listening call (TS 24.379 11.1.6.4). */
record AmbientConduct(Use use) implements Conduct {
  @Override
  public FloorRules floorRules(FloorRules usual) {
    return FloorRules.AMBIENT;
  }

  @Override
  public FloorProfile profile(boolean ofCaller, FloorProfile usual) {
    return new FloorProfile(
        usual.user(),
        usual.queueing(),
        usual.maxPriority(),
        use.listening().listens(ofCaller),
        usual.anonymous(),
        usual.urgency(),
        usual.multiTalker(),
        usual.aliases(),
        usual.sharesLocation());
  }

  @Override
  public Invitation invitation(Invitation usual) {
    return use.listening().mark(usual);
  }

  @Override
  public void checkChange(boolean ofCaller, Indications indications) {
    throw Refusal.notAllowed("an ambient listening call having no emergency").exception();
  }

  @Override
  public McpttInfo parting(boolean toCaller, Ending why, McpttInfo usual) {
    McpttInfo reason =
        switch (why) {
          case ADMINISTRATOR -> ReleaseReason.ADMINISTRATOR.toInfo();
          case MAXIMUM_DURATION, HANG_TIME -> ReleaseReason.EXPIRY.toInfo();
          default -> usual;
        };
    if (!reason.equals(usual)) {
      use.note(reason);
    }
    return use.listening().parting(toCaller, reason);
  }
}
