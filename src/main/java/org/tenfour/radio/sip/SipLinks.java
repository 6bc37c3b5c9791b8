package org.tenfour.radio.sip;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipURI;
import javax.servlet.sip.URI;
import org.tenfour.directory.SipGateway;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.LinkType;
import org.tenfour.refusal.Refusal;
import org.tenfour.settings.Settings;
import org.tenfour.sip.support.GatewayDialogs;
import org.tenfour.sip.support.Gateways;
import org.tenfour.sip.support.Responses;
import org.tenfour.sip.support.ServiceIdentities;
import org.tenfour.time.Scheduler;

/** Opens SIP links, and finds the talkgroup that a gateway calls. */
@Singleton
public final class SipLinks implements LinkType, Gateways {
  final GatewayDialogs dialogs;
  final Responses responses;
  final Scheduler clock;
  final Settings settings;
  private final ServiceIdentities identities;

  /** By the link's name. Servlets read it, and each link's loop changes its own entry. */
  final Map<String, SipLink> running = new ConcurrentHashMap<>();

  @Inject
  SipLinks(
      GatewayDialogs dialogs,
      Responses responses,
      Scheduler clock,
      Settings settings,
      ServiceIdentities identities) {
    this.dialogs = dialogs;
    this.responses = responses;
    this.clock = clock;
    this.settings = settings;
    this.identities = identities;
  }

  @Override
  public Optional<Link> open(Context context) {
    return context.config().gateway() instanceof SipGateway gateway
        ? Optional.of(new SipLink(this, context, gateway).open())
        : Optional.empty();
  }

  @Override
  public boolean isNamedBy(URI uri) {
    return lineAt(uri).isPresent();
  }

  /** Refuses by throwing. */
  void answer(SipServletRequest invite) {
    lineAt(invite.getRequestURI())
        .orElseThrow(new Refusal(404, "no such radio link")::exception)
        .answer(invite);
  }

  /**
   * The user part is a link's name for its first talkgroup, or NAME-NUMBER. The host may be any
   * that leads here.
   */
  private Optional<Line> lineAt(URI uri) {
    if (running.isEmpty()
        || !(uri instanceof SipURI sip)
        || sip.getUser() == null
        || identities.isParticipating(uri)) {
      return Optional.empty();
    }
    String user = sip.getUser();
    int dash = user.lastIndexOf('-');
    return Optional.ofNullable(running.get(user))
        .flatMap(link -> link.lines().findFirst())
        .or(
            () ->
                Optional.ofNullable(running.get(user.substring(0, Math.max(0, dash))))
                    .flatMap(
                        link ->
                            link.lines()
                                .filter(
                                    line ->
                                        line.talkgroup.toString().equals(user.substring(dash + 1)))
                                .findFirst()));
  }
}
