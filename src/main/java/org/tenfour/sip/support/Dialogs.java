package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import javax.servlet.sip.SipApplicationSession;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.container.spi.Flows;
import org.tenfour.container.spi.SessionWork;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Partner;
import org.tenfour.directory.User;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.sip.Flow;

/** Opens dialogs with clients and partners. */
@Singleton
public final class Dialogs {
  final SipFactory factory;
  final Flows flows;
  final SessionWork work;
  final Scheduler clock;
  final Senders senders;
  final Registrar registrar;
  final Directory directory;
  final Peers peers;
  final PartnerLinks links;
  final Cores cores;
  final Assertions assertions;

  @Inject
  public Dialogs(
      SipFactory factory,
      Flows flows,
      SessionWork work,
      Scheduler clock,
      Senders senders,
      Registrar registrar,
      Directory directory,
      Peers peers,
      PartnerLinks links,
      Cores cores,
      Assertions assertions) {
    this.factory = factory;
    this.flows = flows;
    this.work = work;
    this.clock = clock;
    this.senders = senders;
    this.registrar = registrar;
    this.directory = directory;
    this.peers = peers;
    this.links = links;
    this.cores = cores;
    this.assertions = assertions;
  }

  /** The dialog that a client's request forms. */
  public Dialog accept(SipServletRequest request, Sender sender) {
    return accept(request, new ClientEnd(this, sender));
  }

  /** The dialog that a partner's request forms. */
  public Dialog accept(SipServletRequest request, Peer peer) {
    return accept(request, new PartnerEnd(this, peer.partner()));
  }

  private Dialog accept(SipServletRequest request, FarEnd far) {
    Dialog dialog = new Dialog(this, request.getApplicationSession(), far);
    dialog.use(request.getSession());
    return dialog;
  }

  /** A dialog that the server will start with {@link Dialog#initialRequest}. */
  public Dialog open(User user, Binding binding) {
    SipApplicationSession session = factory.createApplicationSession();
    return new Dialog(this, session, new ClientEnd(this, Sender.at(user, binding)));
  }

  /** As above, with a partner. */
  public Dialog open(Partner partner) {
    return new Dialog(this, factory.createApplicationSession(), new PartnerEnd(this, partner));
  }

  public boolean isOpen(Flow flow) {
    return flows.isOpen(flow);
  }
}
