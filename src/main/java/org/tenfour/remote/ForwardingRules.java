package org.tenfour.remote;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.call.Delivery;
import org.tenfour.call.Invitation;
import org.tenfour.call.PrivateService;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Onward;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Forwards a call as the called user's profile says (TS 24.379 11.1.1.3.2 and 6.3.2.5). */
@Singleton
final class ForwardingRules implements PrivateService {
  private static final Logger LOG = LoggerFactory.getLogger(ForwardingRules.class);

  private final Directory directory;
  private final CallServices services;
  private final ForwardingLimits limits;

  @Inject
  ForwardingRules(Directory directory, CallServices services, ForwardingLimits limits) {
    this.directory = directory;
    this.services = services;
    this.limits = limits;
  }

  @Override
  public Optional<Duration> patience(User called, Invitation invitation) {
    return ruleFor(called, invitation)
        .filter(rule -> rule.condition() == Onward.Condition.NO_ANSWER)
        .map(Onward.Forwarding::noAnswerTime);
  }

  @Override
  public boolean diverts(
      User called, Invitation invitation, Delivery.Moment moment, Delivery delivery) {
    Onward.Forwarding rule =
        ruleFor(called, invitation).filter(one -> isDue(one.condition(), moment)).orElse(null);
    if (rule == null) {
      return false;
    }
    String reason = moment == Delivery.Moment.ARRIVAL ? ForwardingLimits.IMMEDIATE : "no-answer";
    McpttInfo offered = invitation.notice().info();
    limits.check(offered, reason);
    McpttInfo request =
        offered
            .get(McpttParam.CALLED_FUNCTIONAL_ALIAS)
            .map(alias -> McpttInfo.EMPTY.with(McpttParam.FORWARDED_BY_ALIAS, alias))
            .orElse(McpttInfo.EMPTY)
            .with(McpttParam.FORWARDING_REASON, reason)
            .with(McpttParam.FORWARDING_TARGET_ORIG, rule.target().uri())
            .with(McpttParam.CALL_TO_FUNCTIONAL_ALIAS, rule.toAlias());
    try {
      services
          .forward(called.id(), invitation.caller(), request)
          .whenComplete(
              (done, failure) -> {
                if (failure != null) {
                  LOG.info(
                      "A call to {} was not forwarded: {}",
                      called.id(),
                      Refusal.of(failure).warning());
                }
              });
    } catch (RefusedException e) {
      // For instance, nobody holds the alias. The call is better rung or refused than lost.
      LOG.info("A call to {} was not forwarded: {}", called.id(), e.refusal().warning());
      return false;
    }
    delivery.refuse(Warning.CALL_FORWARDED.refusal());
    return true;
  }

  /** A call that replaces one is for this very user, and a radio cannot be asked to call again. */
  private Optional<Onward.Forwarding> ruleFor(User called, Invitation invitation) {
    return called
        .privateCalls()
        .onward()
        .forwarding()
        .filter(
            rule ->
                invitation.type() == SessionType.PRIVATE
                    && !invitation.enclosures().headers().containsKey(OnwardCalls.REPLACES)
                    && directory.view().linksOf(invitation.caller()).isEmpty());
  }

  private static boolean isDue(Onward.Condition condition, Delivery.Moment moment) {
    return switch (moment) {
      case ARRIVAL -> condition == Onward.Condition.IMMEDIATE;
      case UNREACHABLE -> condition != Onward.Condition.IMMEDIATE;
      case NO_ANSWER -> condition == Onward.Condition.NO_ANSWER;
      case BUSY -> false;
    };
  }
}
