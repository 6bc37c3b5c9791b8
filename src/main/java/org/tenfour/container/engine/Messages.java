package org.tenfour.container.engine;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.servlet.AsyncContext;
import javax.servlet.DispatcherType;
import javax.servlet.ServletContext;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.sip.Dialog;
import javax.sip.Transaction;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.mobicents.servlet.sip.core.MobicentsSipFactory;
import org.mobicents.servlet.sip.core.MobicentsSipServletMessageFactory;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletResponse;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;
import org.mobicents.servlet.sip.message.SipServletResponseImpl;

/** Completes the engine's abstract messages with the methods that Servlet 3 and 4 added. */
public final class Messages implements MobicentsSipServletMessageFactory {
  @SuppressWarnings("NullAway.Init") // the engine sets it straight after construction
  private SipFactoryImpl factory;

  @Override
  public MobicentsSipFactory getMobicentsSipFactory() {
    return factory;
  }

  @Override
  public void setMobicentsSipFactory(MobicentsSipFactory value) {
    factory = (SipFactoryImpl) value;
  }

  @Override
  public MobicentsSipServletRequest createSipServletRequest(
      Request request,
      MobicentsSipSession session,
      Transaction transaction,
      Dialog dialog,
      boolean createDialog) {
    return new SipServletRequestImpl(request, factory, session, transaction, dialog, createDialog) {
      /**
       * The engine asks this, under the session's lock, before it makes a 408 of a time-out. It
       * never checks that the session outlived the wait for that lock; true makes it stop here.
       */
      @Override
      public boolean visitNextHop() {
        MobicentsSipSession current = getSipSession();
        return current == null || !current.isValidInternal() || super.visitNextHop();
      }

      @Override
      public Map<String, String[]> getParameterMap() {
        Map<String, String[]> parameters = new LinkedHashMap<>();
        for (String name : Collections.list(getParameterNames())) {
          parameters.put(name, getParameterValues(name));
        }
        return parameters;
      }

      @Override
      public long getContentLengthLong() {
        return getContentLength();
      }

      @Override
      public ServletContext getServletContext() {
        return getSession().getServletContext();
      }

      @Override
      public DispatcherType getDispatcherType() {
        return DispatcherType.REQUEST;
      }

      @Override
      public boolean isAsyncStarted() {
        return false;
      }

      @Override
      public boolean isAsyncSupported() {
        return false;
      }

      @Override
      public AsyncContext getAsyncContext() {
        throw new IllegalStateException("HTTP only");
      }

      @Override
      public AsyncContext startAsync() {
        return getAsyncContext();
      }

      @Override
      public AsyncContext startAsync(ServletRequest in, ServletResponse out) {
        return startAsync();
      }
    };
  }

  @Override
  public MobicentsSipServletResponse createSipServletResponse(
      Response response,
      Transaction transaction,
      MobicentsSipSession session,
      Dialog dialog,
      boolean received,
      boolean retransmission) {
    return new SipServletResponseImpl(
        response, factory, transaction, session, dialog, received, retransmission) {
      @Override
      public void setContentLengthLong(long length) {
        setContentLength(Math.toIntExact(length));
      }
    };
  }
}
