package org.tenfour.container.engine;

import gov.nist.javax.sip.ListeningPointExt;
import gov.nist.javax.sip.SipListenerExt;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.util.List;
import java.util.TooManyListenersException;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.servlet.sip.ar.spi.SipApplicationRouterProvider;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.SipStack;
import org.jspecify.annotations.Nullable;
import org.mobicents.ha.javax.sip.ReplicationStrategy;
import org.mobicents.servlet.sip.JainSipUtils;
import org.mobicents.servlet.sip.SipConnector;
import org.mobicents.servlet.sip.annotation.ConcurrencyControlMode;
import org.mobicents.servlet.sip.core.ExtendedListeningPoint;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.SipApplicationDispatcherImpl;
import org.mobicents.servlet.sip.core.SipService;
import org.mobicents.servlet.sip.core.message.OutboundProxy;
import org.mobicents.servlet.sip.startup.StaticServiceHolder;
import org.tenfour.container.transport.HeaderParsers;

/** Restcomm's dispatcher and its listening points. It has static state: one at a time in a JVM. */
final class SipEngine implements SipService {
  private final SipApplicationDispatcher dispatcher;
  private final SipListener listener;
  private final SipStack stack;
  private final List<SipConnector> connectors = new CopyOnWriteArrayList<>();

  SipEngine(SipStack stack) {
    this.stack = stack;
    StaticServiceHolder.sipStandardService = this; // the dispatcher's constructor reads it
    // Without this the engine asks javax.imageio's registry for the router, which fails since Java
    // 9.
    System.setProperty(
        SipApplicationRouterProvider.class.getName(), SingleApplicationRouter.class.getName());
    ManagementFactory.getPlatformMBeanServer(); // the engine assumes that one exists

    // Or the engine would try to split these, and would keep only the last of several challenges.
    JainSipUtils.LIST_HEADER_NAMES.removeIf(HeaderParsers::isVerbatim);
    JainSipUtils.SINGLETON_HEADER_NAMES.removeIf(HeaderParsers::isVerbatim);

    dispatcher = new SipApplicationDispatcherImpl();
    dispatcher.setSipService(this);
    dispatcher.setDomain("sip");
    dispatcher.getSipFactory().initialize("gov.nist", false);
    dispatcher.setSipStack(stack);
    dispatcher.setGatherStatistics(false);
    dispatcher.setConcurrencyControlMode(ConcurrencyControlMode.SipApplicationSession);
    // SessionLocks needs enter and exit on one thread, so the engine's executors must stay
    // bypassed.
    dispatcher.setBypassRequestExecutor(true);
    dispatcher.setBypassResponseExecutor(true);
    dispatcher.init();
    listener = unwinding(dispatcher);
  }

  /** Transports of one port share a provider, so that a dialog can change transport. */
  void listen(InetAddress advertised, int port, String... transports) throws IOException {
    try {
      SipProvider provider = null;
      for (String transport : transports) {
        ListeningPointExt point =
            (ListeningPointExt)
                stack.createListeningPoint(advertised.getHostAddress(), port, transport);
        if (provider == null) {
          provider = stack.createSipProvider(point);
          provider.addSipListener(listener);
        } else {
          provider.addListeningPoint(point);
        }
        SipConnector connector = new SipConnector();
        connector.setIpAddress(advertised.getHostAddress());
        connector.setPort(port);
        connector.setTransport(transport);
        connectors.add(connector);
        dispatcher
            .getSipNetworkInterfaceManager()
            .addExtendedListeningPoint(new ExtendedListeningPoint(provider, point, connector));
      }
    } catch (SipException | InvalidArgumentException | TooManyListenersException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Passes the stack's events on, and frees any session lock that the engine left held. */
  private static SipListener unwinding(SipListenerExt target) {
    return (SipListener)
        Proxy.newProxyInstance(
            SipEngine.class.getClassLoader(),
            new Class<?>[] {SipListenerExt.class},
            (proxy, method, arguments) -> {
              int depth = SessionLocks.depth();
              try {
                return method.invoke(target, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              } finally {
                SessionLocks.unwindTo(depth);
              }
            });
  }

  @Override
  public @Nullable SipConnector findSipConnector(String transport) {
    return connectors.stream()
        .filter(c -> c.getTransport().equalsIgnoreCase(transport))
        .findFirst()
        .orElse(null);
  }

  @Override
  public SipConnector[] findSipConnectors() {
    return connectors.toArray(SipConnector[]::new);
  }

  @Override
  public SipApplicationDispatcher getSipApplicationDispatcher() {
    return dispatcher;
  }

  @Override
  public SipStack getSipStack() {
    return stack;
  }

  @Override
  public String getMobicentsSipServletMessageFactoryClassName() {
    return Messages.class.getName();
  }

  /** These threads run CANCELs and time-outs. */
  @Override
  public int getDispatcherThreadPoolSize() {
    return 4;
  }

  /** In minutes; 0 would keep cancelled timers queued. */
  @Override
  public int getCanceledTimerTasksPurgePeriod() {
    return 1;
  }

  @Override
  public boolean isDialogPendingRequestChecking() {
    return false;
  }

  @Override
  public boolean isMd5ContactUserPart() {
    return false;
  }

  @Override
  public boolean isHttpFollowsSip() {
    return false;
  }

  @Override
  public int getTagHashMaxLength() {
    return 0;
  }

  @Override
  public int getCallIdMaxLength() {
    return 0;
  }

  @Override
  public int getDnsTimeout() {
    return 1;
  }

  @Override
  public @Nullable String getDnsResolverClass() {
    return null;
  }

  @Override
  public @Nullable String getJvmRoute() {
    return null;
  }

  @Override
  public @Nullable OutboundProxy getOutboundProxy() {
    return null;
  }

  @Override
  public @Nullable ReplicationStrategy getReplicationStrategy() {
    return null;
  }

  @Override
  public @Nullable String getProxyTimerServiceImplementationType() {
    return null;
  }

  @Override
  public @Nullable String getSasTimerServiceImplementationType() {
    return null;
  }

  @Override
  public void stopGracefully(long millis) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void setSipApplicationDispatcher(SipApplicationDispatcher value) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void setMobicentsSipServletMessageFactoryClassName(String value) {
    throw new UnsupportedOperationException();
  }
}
