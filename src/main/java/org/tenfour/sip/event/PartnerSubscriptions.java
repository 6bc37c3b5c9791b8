package org.tenfour.sip.event;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.tenfour.directory.DirectoryChanged.PartnerChanged;
import org.tenfour.directory.Partner;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Dialogs;
import org.tenfour.sip.support.PartnerStates;
import org.tenfour.sip.support.PartnerUp;
import org.tenfour.sip.support.Responses;
import org.tenfour.sip.support.ServiceIdentities;
import org.tenfour.time.Scheduler;

/** Starts subscriptions at partners, and ends those that a partner no longer has. */
@Singleton
public final class PartnerSubscriptions {
  static final Refusal RESTARTED = new Refusal(480, "the partner system has restarted");

  private final Map<PartnerSubscription, String> domains = new ConcurrentHashMap<>();
  private final Dialogs dialogs;
  private final Responses responses;
  private final PartnerStates states;
  final Subscriptions served;
  final Scheduler clock;
  final ServiceIdentities identities;

  @Inject
  PartnerSubscriptions(
      Dialogs dialogs,
      Responses responses,
      PartnerStates states,
      Subscriptions served,
      Scheduler clock,
      ServiceIdentities identities) {
    this.states = states;
    this.served = served;
    this.clock = clock;
    this.identities = identities;
    this.dialogs = dialogs;
    this.responses = responses;
  }

  PartnerSubscription start(
      Partner partner, PartnerSubscription.Terms terms, PartnerSubscription.Listener listener) {
    Dialog dialog = dialogs.open(partner);
    PartnerSubscription subscription =
        new PartnerSubscription(dialog, terms, listener, responses, domains::remove);
    domains.put(subscription, partner.domain());
    if (states.isDown(partner.domain())) {
      subscription.abandon(PartnerSubscription.NO_ANSWER);
    } else {
      dialog.execute(subscription::start);
    }
    return subscription;
  }

  void onPartnerUp(@Observes PartnerUp up) {
    if (up.restarted()) {
      abandon(up.domain(), RESTARTED);
    }
  }

  void onPartnerChanged(@Observes PartnerChanged change) {
    Partner before = change.before();
    if (before != null && change.after() == null) {
      abandon(before.domain(), new Refusal(404, "the system is no longer a partner"));
    }
  }

  private void abandon(String domain, Refusal why) {
    domains.forEach(
        (subscription, at) -> {
          if (at.equals(domain)) {
            subscription.abandon(why);
          }
        });
  }
}
