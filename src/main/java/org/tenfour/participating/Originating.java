package org.tenfour.participating;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.call.CallHome;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Caller;
import org.tenfour.call.Indications;
import org.tenfour.call.Party;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionType;
import org.tenfour.call.priority.Screening;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Permission;
import org.tenfour.directory.User;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.GroupId;

/** The originating participating function, for a user who has been authenticated. */
@Singleton
public final class Originating {
  private final Directory directory;
  private final Affiliations affiliations;
  private final ActiveCalls active;
  private final Homes homes;

  @Inject
  public Originating(
      Directory directory, Affiliations affiliations, ActiveCalls active, Homes homes) {
    this.directory = directory;
    this.affiliations = affiliations;
    this.active = active;
    this.homes = homes;
  }

  /**
   * TS 24.379 10.1.1.3.1.1 and 10.1.2.3.1.1.
   *
   * @throws org.tenfour.refusal.RefusedException at the first check that fails
   */
  public Seat call(User user, CallRequest request, Caller caller) {
    boolean chat = request.type() == SessionType.CHAT;
    if (!user.permissions()
        .allows(chat ? Permission.CHAT_GROUP_CALL : Permission.PREARRANGED_GROUP_CALL)) {
      throw (chat ? Warning.CHAT_NOT_AUTHORISED : Warning.PREARRANGED_NOT_AUTHORISED)
          .refusal()
          .exception();
    }
    if (request.terms() == null) {
      throw Refusal.noSpeechCodec().exception();
    }
    // A priority call may exceed N6. One that is not authorised is refused further on.
    if (request.indications().asked() == Urgency.NORMAL
        && active.besides(user.id(), request.group()) >= user.maxGroupCalls()) {
      throw Warning.MAX_GROUP_CALLS_REACHED.refusal().exception();
    }
    if (request.affiliatesImplicitly()) {
      requireRoomFor(user, request.group());
    }
    Referral referral = new Referral(homes, request, caller);
    active.track(request.group(), caller);
    referral.send();
    return referral;
  }

  /** TS 24.379 12.1.2.1. The result is that of {@link CallHome#notification}. */
  public CompletionStage<Runnable> notification(
      User user, Party sender, GroupId group, Indications indications) {
    if (indications.raisesAlert()) {
      requireRoomFor(user, group);
    }
    if (homes.isRemote(group)) {
      Screening.checkMessage(homes.authorityOf(user.id()), indications);
    }
    CompletionStage<Runnable> outcome = homes.of(group).notification(sender, group, indications);
    if (!indications.raisesAlert()) {
      return outcome;
    }
    Runnable intention = homes.intend(sender, group);
    return outcome.whenComplete(
        (afterwards, failure) -> {
          if (failure == null) {
            homes.affiliate(sender, group, intention);
          } else {
            intention.run();
          }
        });
  }

  private void requireRoomFor(User user, GroupId group) {
    // Nobody affiliates to a temporary group, but to a constituent.
    boolean temporary =
        directory.view().group(group).filter(found -> !found.constituents().isEmpty()).isPresent();
    if (!temporary && !affiliations.hasRoomFor(user, group)) {
      throw Warning.TOO_MANY_AFFILIATIONS.refusal().exception();
    }
  }
}
