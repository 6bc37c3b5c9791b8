package org.tenfour.call.group;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.tenfour.call.Indications;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.call.priority.Decision;
import org.tenfour.call.priority.Notifications;
import org.tenfour.directory.Group;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.xml.McpttParam;

/** Handles the emergency notifications that users send to one group by MESSAGE. */
final class GroupMessages {
  /** Puts a state in force, and completes when it is on disk. */
  interface Change {
    CompletionStage<Void> apply(PriorityState next, Party sender, Indications indications);
  }

  private final Scope scope;
  private final GroupPriority priority;
  private final ImplicitAffiliations implicit;
  private final Change change;

  GroupMessages(Scope scope, GroupPriority priority, ImplicitAffiliations implicit, Change change) {
    this.scope = scope;
    this.priority = priority;
    this.implicit = implicit;
    this.change = change;
  }

  /** The result sends the receipt. */
  CompletionStage<Runnable> receive(Party sender, Indications indications) {
    return receive(sender, indications, indications.raisesAlert());
  }

  private CompletionStage<Runnable> receive(
      Party sender, Indications indications, boolean mayAffiliate) {
    Group group = scope.usableGroup();
    if (!indications.raisesAlert()) {
      // First, since a refused cancellation says how the group stands.
      requireMember(group, sender);
    } else if (group.policy().preconfiguredOnly()) {
      throw Warning.NO_ALERT_ON_PRECONFIGURED.refusal().exception();
    }
    Decision decision =
        Notifications.onMessage(
            priority.state(),
            scope.authorityOf(sender.user(), group),
            indications,
            scope.timers().now());
    requireMember(group, sender);
    if (mayAffiliate && implicit.isNeededBy(sender)) {
      return implicit
          .affiliateForAlert(sender)
          .thenComposeAsync(done -> receive(sender, indications, false), scope.owner());
    }
    Notice receipt =
        Objects.requireNonNull(decision.reply())
            .with(
                McpttParam.CALLING_GROUP_ID,
                indications.info().get(McpttParam.CALLING_GROUP_ID).orElse(scope.id()))
            .with(
                McpttParam.CLIENT_ID,
                indications.info().get(McpttParam.CLIENT_ID).orElse(sender.client()));
    return change
        .apply(decision.state(), sender, indications)
        .thenApply(done -> () -> priority.send(sender.user(), Set.of(sender.client()), receipt));
  }

  private static void requireMember(Group group, Party sender) {
    if (group.member(sender.user()).isEmpty()) {
      throw Warning.NOT_AFFILIATED.refusal().exception();
    }
  }
}
