package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import javax.servlet.sip.SipApplicationSession;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.container.spi.Flows;
import org.tenfour.container.spi.SessionWork;
import org.tenfour.directory.User;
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

  @Inject
  public Dialogs(
      SipFactory factory, Flows flows, SessionWork work, Scheduler clock, Senders senders) {
    this.factory = factory;
    this.flows = flows;
    this.work = work;
    this.clock = clock;
    this.senders = senders;
  }

  /** The dialog that a client's request forms. */
  public Dialog accept(SipServletRequest request, Sender sender) {
    Dialog dialog = new Dialog(this, request.getApplicationSession(), sender.user(), sender.flow());
    dialog.use(request.getSession());
    return dialog;
  }

  /** A dialog that the server will start with {@link Dialog#initialRequest}. */
  public Dialog open(User user, Flow flow) {
    SipApplicationSession session = factory.createApplicationSession();
    return new Dialog(this, session, user, flow);
  }
}
