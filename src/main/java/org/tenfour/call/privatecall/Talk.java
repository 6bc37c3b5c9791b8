package org.tenfour.call.privatecall;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Conduct;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Sequel;
import org.tenfour.call.priority.PrivatePriority;
import org.tenfour.call.priority.Screening;
import org.tenfour.directory.Permissions;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.ImplicitOutcome;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaSession;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.McpttParam;

/**
 * The two parties of a private call from the answer on: their media, and the emergency between
 * them.
 */
final class Talk {
  final Side caller;
  final Side called;
  private final MediaSession media;
  private final Emergency emergency;
  private final Conduct conduct;

  Talk(Side caller, Side called, MediaSession media, Emergency emergency, Conduct conduct) {
    this.caller = caller;
    this.called = called;
    this.media = media;
    this.emergency = emergency;
    this.conduct = conduct;
  }

  /**
   * The caller goes first, so the other hears Floor Taken and never Floor Idle. Gives the caller's
   * answer.
   */
  CompletionStage<FloorParameters> begin() {
    CompletableFuture<ImplicitOutcome> outcome = new CompletableFuture<>();
    FloorParameters offer = caller.terms().floor();
    media.setUrgency(emergency.urgency());
    caller.media.join(
        caller.terms().media(),
        profile(caller),
        new FloorEntry(FloorEntry.Kind.INITIATES, offer.implicitRequest(), offer.granted()),
        outcome::complete);
    // The answer waits for both, or the caller's first words could find nobody there.
    CompletableFuture<ImplicitOutcome> joined = new CompletableFuture<>();
    called.media.join(
        called.terms().media(), profile(called), FloorEntry.INVITED, joined::complete);
    return outcome.thenCombine(joined, (own, other) -> caller.answer(own));
  }

  boolean isHeld() {
    return !caller.terms().media().listening() || !called.terms().media().listening();
  }

  /** A re-INVITE or UPDATE (TS 29.379 11.1.3.3 to 11.1.3.6). A refusal changes nothing. */
  CompletionStage<Renegotiated> change(
      Side side, Permissions permissions, @Nullable MediaTerms terms, Indications indications) {
    PrivatePriority.checkResourcePriority(indications, emergency.urgency());
    Screening screening = new Screening(Indications.NONE, null);
    if (!emergency.isUntouchedBy(indications)) {
      conduct.checkChange(side.calling, indications);
      screening = PrivatePriority.ofChange(side.user(), permissions, indications);
    }
    if (terms != null) {
      side.agree(terms);
    }
    Urgency before = emergency.urgencyOf(side.user());
    Optional<Notice> news = emergency.follow(side.user(), screening.allowed());
    side.media.update(side.terms().media(), profile(side));
    news.ifPresent(notice -> tellOther(side, notice));

    CompletableFuture<ImplicitOutcome> outcome = new CompletableFuture<>();
    FloorParameters offer = side.terms().floor();
    boolean upgrades = emergency.urgencyOf(side.user()).compareTo(before) > 0;
    if (upgrades && terms != null && offer.implicitRequest()) {
      side.media.requestFloor(offer.granted(), outcome::complete); // 6.7
    } else {
      outcome.complete(ImplicitOutcome.NONE);
    }
    // An alert that was never raised does not stay.
    boolean idle = indications.asked() == Urgency.NORMAL && emergency.alerts().isEmpty();
    Sequel sequel = new Sequel(emergency.urgency(), false, idle ? null : screening.reply());
    return outcome.thenApply(decided -> new Renegotiated(side.answer(decided), sequel));
  }

  private void tellOther(Side sender, Notice news) {
    Side other = sender.calling ? called : caller;
    Urgency urgency = emergency.urgency();
    media.setUrgency(urgency);
    other.media.update(other.terms().media(), profile(other));
    sender.participant.knows(urgency);
    other.participant.announce(
        sender.isAnonymous() ? news : news.with(McpttParam.CALLING_USER_ID, sender.user()),
        urgency);
  }

  private FloorProfile profile(Side side) {
    return conduct.profile(side.calling, side.profile(emergency.urgencyOf(side.user())));
  }
}
