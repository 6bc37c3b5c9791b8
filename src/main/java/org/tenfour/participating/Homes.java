package org.tenfour.participating;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.call.CallHome;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Partners;
import org.tenfour.call.Party;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.priority.Authority;
import org.tenfour.call.priority.Screening;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Partner;
import org.tenfour.directory.Permissions;
import org.tenfour.directory.User;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** Finds the controlling function of a group. */
@Singleton
public final class Homes {
  private final Directory directory;
  private final CallHome local;
  private final Partners partners;
  private final Affiliations affiliations;
  private final String domain;

  @Inject
  public Homes(
      Directory directory,
      CallHome local,
      Partners partners,
      Affiliations affiliations,
      Settings settings) {
    this.directory = directory;
    this.local = local;
    this.partners = partners;
    this.affiliations = affiliations;
    domain = settings.get(Keys.DOMAIN);
  }

  CallHome of(GroupId group) {
    DirectoryView view = directory.view();
    Optional<Partner> partner = view.homeOf(group);
    if (partner.isPresent()) {
      return partners.groupsAt(partner.get());
    }
    boolean foreign = group.uri().startsWith("sip:") && !group.uri().endsWith("@" + domain);
    if (foreign && view.group(group).isEmpty()) {
      throw Warning.NO_CONTROLLING_FUNCTION.refusal().exception();
    }
    return local;
  }

  boolean isRemote(GroupId group) {
    return directory.view().homeOf(group).isPresent();
  }

  /** TS 29.379 9.2.1.2.10: a partner's yes completes an implicit affiliation. Ours has made it. */
  void affiliate(Party party, GroupId group, Runnable intention) {
    if (lacks(party, group)) {
      affiliations
          .affiliateImplicitly(party.user(), party.client(), group)
          .whenComplete((done, failure) -> intention.run());
    } else {
      intention.run();
    }
  }

  /** TS 29.379 9.2.1.2.9. Running the result cancels it (9.2.1.2.11). */
  Runnable intend(Party party, GroupId group) {
    return lacks(party, group)
        ? affiliations.intend(party.user(), party.client(), group)
        : () -> {};
  }

  private boolean lacks(Party party, GroupId group) {
    return isRemote(group) && !affiliations.clientsOf(party.user(), group).contains(party.client());
  }

  /** A re-INVITE on its way to a partner's group, held to the user's own permissions. */
  public CompletionStage<Renegotiated> screened(
      McpttId user, Seat seat, @Nullable MediaTerms terms, Indications indications) {
    Screening screening;
    try {
      screening = Screening.ofChange(authorityOf(user), indications);
    } catch (RefusedException e) {
      return CompletableFuture.failedFuture(e);
    }
    return seat.renegotiate(terms, screening.allowed())
        .thenApply(
            result -> new Renegotiated(result.floor(), result.sequel().telling(screening.reply())));
  }

  /** What the user may do in a group whose own policy is not known here. */
  Authority authorityOf(McpttId user) {
    return new Authority(
        user,
        directory.view().user(user).map(User::permissions).orElse(Permissions.DEFAULT),
        CallPolicy.DEFAULT);
  }
}
