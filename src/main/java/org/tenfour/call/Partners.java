package org.tenfour.call;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.tenfour.directory.Partner;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** Other systems, as the roles of this one use them. No method waits. */
public interface Partners {
  /** The home of the partner's groups. */
  CallHome groupsAt(Partner partner);

  /** The home of the partner's users. */
  ParticipantHome usersAt(Partner partner);

  /** The partner's controlling function for private calls. */
  PrivateHome privateCallsAt(Partner partner);

  /**
   * A partner's user, for a private call that is controlled here.
   *
   * @throws org.tenfour.refusal.RefusedException when the partner is down
   */
  Invitee calledAt(Partner partner, McpttId user);

  /**
   * Asks whether a user may call a temporary group as a member of a partner's constituent (TS
   * 29.379 6.6.3.1.8.7).
   *
   * @return a 302 that leads to the constituent, or the reason why not
   */
  CompletionStage<Refusal> authorise(
      Partner partner, GroupId constituent, GroupId temporary, McpttId user);

  /**
   * Tells a partner that its group is part of a temporary one for so long; zero ends that.
   *
   * @return whether the partner has agreed
   */
  CompletionStage<Boolean> regroup(
      Partner partner, GroupId constituent, GroupId temporary, Duration lease);

  /**
   * Tells a partner's group of a change in the priority state of one that it is patched with.
   *
   * @return false when that is worth trying again
   */
  CompletionStage<Boolean> relay(Partner partner, GroupId from, GroupId to, Notice change);
}
