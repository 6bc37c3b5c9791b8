package org.tenfour.container.engine;

import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.util.concurrent.locks.ReentrantLock;
import javax.sip.Transaction;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.MobicentsSipFactory;
import org.mobicents.servlet.sip.core.SipContext;
import org.mobicents.servlet.sip.core.SipManager;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSessionKey;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipSessionKey;
import org.mobicents.servlet.sip.core.session.SipApplicationSessionImpl;
import org.mobicents.servlet.sip.core.session.SipApplicationSessionKey;
import org.mobicents.servlet.sip.core.session.SipSessionImpl;
import org.mobicents.servlet.sip.core.session.SipSessionKey;
import org.mobicents.servlet.sip.core.session.SipStandardManagerDelegate;
import org.mobicents.servlet.sip.message.SipFactoryImpl;

/** The engine's in-memory session tables, with a lock in each application session. */
final class Sessions extends SipStandardManagerDelegate implements SipManager {
  static final class LockableSession extends SipApplicationSessionImpl {
    final ReentrantLock lock = new ReentrantLock(true);

    LockableSession(SipApplicationSessionKey key, SipContext context) {
      super(key, context);
    }
  }

  /**
   * Leaves answered transactions to the stack when it ends. The engine would kill them, and then a
   * lost response is never repeated and a repeated request is taken for a new one.
   */
  static final class Session extends SipSessionImpl {
    private long sequenceBefore;

    Session(SipSessionKey key, SipFactoryImpl factory, MobicentsSipApplicationSession parent) {
      super(key, factory, parent);
    }

    @Override
    public boolean validateCSeq(MobicentsSipServletRequest request) {
      sequenceBefore = getCseq();
      return super.validateCSeq(request);
    }

    void restoreSequence() {
      setCseq(sequenceBefore);
    }

    @Override
    public void invalidate(boolean bypassCheck) {
      if (ongoingTransactions != null) {
        ongoingTransactions.removeIf(Session::detach);
      }
      if (sessionCreatingTransactionRequest != null
          && detach(sessionCreatingTransactionRequest.getTransaction())) {
        sessionCreatingTransactionRequest = null;
      }
      super.invalidate(bypassCheck);
    }

    private static boolean detach(@Nullable Transaction transaction) {
      if (transaction instanceof SIPServerTransaction server
          && server.getLastResponseStatusCode() >= 200) {
        server.setApplicationData(null);
        return true;
      }
      return false;
    }
  }

  Sessions(SipContext context, MobicentsSipFactory factory) {
    setContainer(context);
    setMobicentsSipFactory(factory);
  }

  @Override
  protected MobicentsSipApplicationSession getNewMobicentsSipApplicationSession(
      SipApplicationSessionKey key, SipContext context) {
    return new LockableSession(key, context);
  }

  @Override
  protected MobicentsSipSession getNewMobicentsSipSession(
      SipSessionKey key, SipFactoryImpl factory, MobicentsSipApplicationSession parent) {
    return new Session(key, factory, parent);
  }

  @Override
  public MobicentsSipApplicationSession getSipApplicationSession(
      MobicentsSipApplicationSessionKey key, boolean create) {
    return super.getSipApplicationSession((SipApplicationSessionKey) key, create);
  }

  @Override
  public MobicentsSipSession getSipSession(
      MobicentsSipSessionKey key,
      boolean create,
      MobicentsSipFactory factory,
      MobicentsSipApplicationSession parent) {
    return super.getSipSession((SipSessionKey) key, create, (SipFactoryImpl) factory, parent);
  }

  @Override
  public MobicentsSipFactory getMobicentsSipFactory() {
    return getSipFactoryImpl();
  }

  @Override
  public void setMobicentsSipFactory(MobicentsSipFactory factory) {
    setSipFactoryImpl((SipFactoryImpl) factory);
  }

  /** HTTP sessions are not converged. */
  @Override
  public @Nullable Object findSession(String httpSessionId) {
    return null;
  }
}
