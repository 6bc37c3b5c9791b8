package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import javax.servlet.sip.SipApplicationSession;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.container.spi.Flows;
import org.tenfour.container.spi.SessionWork;
import org.tenfour.directory.User;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.sip.Flow;

/** Opens dialogs with clients. */
@Singleton
public final class Dialogs {
  final SipFactory factory;
  final Flows flows;
  final SessionWork work;
  final Scheduler clock;
  final Senders senders;
  final Registrar registrar;

  @Inject
  public Dialogs(
      SipFactory factory,
      Flows flows,
      SessionWork work,
      Scheduler clock,
      Senders senders,
      Registrar registrar) {
    this.factory = factory;
    this.flows = flows;
    this.work = work;
    this.clock = clock;
    this.senders = senders;
    this.registrar = registrar;
  }

  /** The dialog that a client's request forms. */
  public Dialog accept(SipServletRequest request, Sender sender) {
    Dialog dialog = new Dialog(this, request.getApplicationSession(), sender);
    dialog.use(request.getSession());
    return dialog;
  }

  /** A dialog that the server will start with {@link Dialog#initialRequest}. */
  public Dialog open(User user, Binding binding) {
    SipApplicationSession session = factory.createApplicationSession();
    return new Dialog(this, session, new Sender(user, binding.flow(), binding));
  }

  public boolean isOpen(Flow flow) {
    return flows.isOpen(flow);
  }
}
