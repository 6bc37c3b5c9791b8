package org.tenfour.container.engine;

import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Unmanaged;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.EventListener;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletContextEvent;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.TimerService;
import javax.servlet.sip.annotation.SipApplicationKey;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.annotation.ConcurrencyControlMode;
import org.mobicents.servlet.sip.core.MobicentsSipServlet;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.SipContext;
import org.mobicents.servlet.sip.core.SipContextEvent;
import org.mobicents.servlet.sip.core.SipContextEventType;
import org.mobicents.servlet.sip.core.SipListeners;
import org.mobicents.servlet.sip.core.SipManager;
import org.mobicents.servlet.sip.core.descriptor.MobicentsSipServletMapping;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletResponse;
import org.mobicents.servlet.sip.core.security.MobicentsSipLoginConfig;
import org.mobicents.servlet.sip.core.security.SipDigestAuthenticator;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipSessionsUtil;
import org.mobicents.servlet.sip.core.session.SipListenersHolder;
import org.mobicents.servlet.sip.core.session.SipRequestDispatcher;
import org.mobicents.servlet.sip.core.session.SipSessionsUtilImpl;
import org.mobicents.servlet.sip.core.timers.DefaultProxyTimerService;
import org.mobicents.servlet.sip.core.timers.DefaultSipApplicationSessionTimerService;
import org.mobicents.servlet.sip.core.timers.ProxyTimerService;
import org.mobicents.servlet.sip.core.timers.SipApplicationSessionTimerService;
import org.mobicents.servlet.sip.core.timers.TimerServiceImpl;
import org.mobicents.servlet.sip.message.SipFactoryFacade;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import org.mobicents.servlet.sip.ruby.SipRubyController;

/** The one SIP application as the engine sees it: servlets, listeners, sessions and timers. */
final class SipApplicationContext implements SipContext {
  private final SipDescriptor descriptor;
  private final SipApplicationDispatcher dispatcher;
  private final ServletContext servletContext;
  private final ClassLoader classLoader;
  private final Sessions sessions;
  private final SipFactory factory;
  private final MobicentsSipSessionsUtil sessionsUtil = new SipSessionsUtilImpl(this);
  private final TimerServiceImpl servletTimers;
  private final DefaultProxyTimerService proxyTimers;
  private final DefaultSipApplicationSessionTimerService expiryTimers;
  private final Listeners listeners = new Listeners(this);
  private final Map<String, MobicentsSipServlet> servlets = new LinkedHashMap<>();
  private final List<Unmanaged.UnmanagedInstance<?>> injected = new ArrayList<>();
  private @Nullable Method keyMethod;
  private boolean announced;

  SipApplicationContext(SipDescriptor descriptor, ServletContext web, SipEngine engine) {
    this.descriptor = descriptor;
    dispatcher = engine.getSipApplicationDispatcher();
    classLoader = web.getClassLoader();
    servletContext = withSipDispatchers(web);
    sessions = new Sessions(this, dispatcher.getSipFactory());
    factory = new SipFactoryFacade((SipFactoryImpl) dispatcher.getSipFactory(), this);
    servletTimers = new TimerServiceImpl(engine, descriptor.name);
    proxyTimers = new DefaultProxyTimerService(descriptor.name);
    expiryTimers = new DefaultSipApplicationSessionTimerService(descriptor.name);

    web.setAttribute(SipServlet.SIP_FACTORY, factory);
    web.setAttribute(SipServlet.SIP_SESSIONS_UTIL, sessionsUtil);
    web.setAttribute(SipServlet.TIMER_SERVICE, servletTimers);
    web.setAttribute(SipServlet.SUPPORTED, List.of(dispatcher.getExtensionsSupported()));
    web.setAttribute(SipServlet.SUPPORTED_RFCs, List.of(dispatcher.getRfcSupported()));
  }

  /** Creates servlets and listeners through CDI; a class that is both has one instance. */
  void load(BeanManager beans) throws ServletException {
    servletTimers.start();
    proxyTimers.start();
    expiryTimers.start();
    Map<Class<?>, Object> instances = new HashMap<>();
    for (SipDescriptor.ServletDefinition definition : descriptor.servletsInStartOrder()) {
      Servlet servlet = (Servlet) create(beans, definition.type());
      instances.put(definition.type(), servlet);
      ServletHolder holder = new ServletHolder(definition, servlet, servletContext);
      servlet.init(holder);
      servlets.put(definition.name(), holder);
      for (Method method : definition.type().getMethods()) {
        if (method.isAnnotationPresent(SipApplicationKey.class)) {
          keyMethod = method;
        }
      }
    }
    for (Class<?> type : descriptor.listeners) {
      listeners.add(
          (EventListener) instances.computeIfAbsent(type, missing -> create(beans, missing)));
    }
  }

  void unload() {
    servletTimers.stop();
    proxyTimers.stop();
    expiryTimers.stop();
    servlets.values().forEach(holder -> ((ServletHolder) holder).servlet().destroy());
    injected.forEach(instance -> instance.preDestroy().dispose());
  }

  <T> T create(BeanManager beans, Class<T> type) {
    Unmanaged.UnmanagedInstance<T> instance =
        new Unmanaged<>(beans, type).newInstance().produce().inject().postConstruct();
    injected.add(instance);
    return instance.get();
  }

  /** The web container's context, except that getNamedDispatcher also finds SIP servlets. */
  private ServletContext withSipDispatchers(ServletContext web) {
    return (ServletContext)
        Proxy.newProxyInstance(
            web.getClassLoader(),
            new Class<?>[] {ServletContext.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("getNamedDispatcher")
                  && servlets.containsKey(arguments[0])) {
                return new SipRequestDispatcher(servlets.get(arguments[0]));
              }
              try {
                return method.invoke(web, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  @Override
  public boolean notifySipContextListeners(SipContextEvent event) {
    if (event.getEventType() == SipContextEventType.SERVLET_INITIALIZED
        && !announced) { // it is sent twice
      announced = true;
      for (MobicentsSipServlet holder : servlets.values()) {
        var initialized =
            new SipServletContextEvent(
                servletContext, (SipServlet) ((ServletHolder) holder).servlet());
        listeners
            .getSipServletsListeners()
            .forEach(listener -> listener.servletInitialized(initialized));
      }
    }
    return true;
  }

  @Override
  public void enterSipApp(
      MobicentsSipApplicationSession session,
      MobicentsSipSession leg,
      boolean fromApplication,
      boolean containerManaged) {
    if (!fromApplication) {
      SessionLocks.enter(session);
    } else if (containerManaged) {
      SessionLocks.adopt(session); // no exitSipApp follows this kind of call
    }
  }

  @Override
  public void exitSipApp(MobicentsSipApplicationSession session, MobicentsSipSession leg) {
    SessionLocks.exit();
  }

  @Override
  public ConcurrencyControlMode getConcurrencyControlMode() {
    return ConcurrencyControlMode.SipApplicationSession;
  }

  @Override
  public void enterSipContext() {
    Thread.currentThread().setContextClassLoader(classLoader);
  }

  @Override
  public void exitSipContext(ClassLoader previous) {
    Thread.currentThread().setContextClassLoader(previous);
  }

  @Override
  public String getApplicationName() {
    return descriptor.name;
  }

  @Override
  public String getApplicationNameHashed() {
    return dispatcher.getHashFromApplicationName(descriptor.name);
  }

  @Override
  public boolean isMainServlet() {
    return true;
  }

  @Override
  public String getMainServlet() {
    return descriptor.mainServlet;
  }

  @Override
  public String getServletHandler() {
    return descriptor.mainServlet;
  }

  @Override
  public int getProxyTimeout() {
    return descriptor.proxyTimeoutSeconds;
  }

  @Override
  public int getSipApplicationSessionTimeout() {
    return descriptor.sessionTimeoutMinutes;
  }

  @Override
  public @Nullable Method getSipApplicationKeyMethod() {
    return keyMethod;
  }

  @Override
  public SipListeners getListeners() {
    return listeners;
  }

  @Override
  public SipManager getSipManager() {
    return sessions;
  }

  @Override
  public SipApplicationDispatcher getSipApplicationDispatcher() {
    return dispatcher;
  }

  @Override
  public SipFactory getSipFactoryFacade() {
    return factory;
  }

  @Override
  public MobicentsSipSessionsUtil getSipSessionsUtil() {
    return sessionsUtil;
  }

  @Override
  public TimerService getTimerService() {
    return servletTimers;
  }

  @Override
  public ProxyTimerService getProxyTimerService() {
    return proxyTimers;
  }

  @Override
  public SipApplicationSessionTimerService getSipApplicationSessionTimerService() {
    return expiryTimers;
  }

  @Override
  public ServletContext getServletContext() {
    return servletContext;
  }

  @Override
  public String getPath() {
    return servletContext.getContextPath();
  }

  @Override
  public ClassLoader getSipContextClassLoader() {
    return classLoader;
  }

  @Override
  public Map<String, MobicentsSipServlet> getChildrenMap() {
    return servlets;
  }

  @Override
  public @Nullable MobicentsSipServlet findSipServletByName(String name) {
    return servlets.get(name);
  }

  /**
   * Only asked for the class of the key method; null makes the engine call it statically, as JSR
   * 289 says.
   */
  @Override
  public @Nullable MobicentsSipServlet findSipServletByClassName(String name) {
    return null;
  }

  // Not offered: declarative security, mapping rules, clustering, Ruby, graceful stop, descriptive
  // metadata.
  @Override
  public boolean authorize(MobicentsSipServletRequest request) {
    return true;
  }

  @Override
  public @Nullable SipDigestAuthenticator getDigestAuthenticator() {
    return null;
  }

  @Override
  public @Nullable MobicentsSipLoginConfig getSipLoginConfig() {
    return null;
  }

  @Override
  public boolean isPackageProtectionEnabled() {
    return false;
  }

  @Override
  public List<MobicentsSipServletMapping> findSipServletMappings() {
    return List.of();
  }

  @Override
  public @Nullable MobicentsSipServletMapping findSipServletMappings(SipServletRequest request) {
    return null;
  }

  @Override
  public boolean hasDistributableManager() {
    return false;
  }

  @Override
  public boolean enterSipAppHa(boolean startCacheActivity) {
    return false;
  }

  @Override
  public void exitSipAppHa(
      MobicentsSipServletRequest in, MobicentsSipServletResponse out, boolean batch) {}

  @Override
  public @Nullable SipRubyController getSipRubyController() {
    return null;
  }

  @Override
  public boolean isStoppingGracefully() {
    return false;
  }

  @Override
  public @Nullable String getEngineName() {
    return null;
  }

  @Override
  public @Nullable String getDescription() {
    return null;
  }

  @Override
  public @Nullable String getLargeIcon() {
    return null;
  }

  @Override
  public @Nullable String getSmallIcon() {
    return null;
  }

  @Override
  public String[] findSipApplicationListeners() {
    return new String[0];
  }

  // The configuration is fixed at deployment.
  @Override
  public void stopGracefully(long millis) {
    throw fixed();
  }

  @Override
  public void setApplicationName(String value) {
    throw fixed();
  }

  @Override
  public void setDescription(String value) {
    throw fixed();
  }

  @Override
  public void setLargeIcon(String value) {
    throw fixed();
  }

  @Override
  public void setSmallIcon(String value) {
    throw fixed();
  }

  @Override
  public void setListeners(SipListeners value) {
    throw fixed();
  }

  @Override
  public void setMainServlet(String value) {
    throw fixed();
  }

  @Override
  public void setServletHandler(String value) {
    throw fixed();
  }

  @Override
  public void setProxyTimeout(int value) {
    throw fixed();
  }

  @Override
  public void setSipApplicationSessionTimeout(int value) {
    throw fixed();
  }

  @Override
  public void addSipApplicationListener(String value) {
    throw fixed();
  }

  @Override
  public void removeSipApplicationListener(String value) {
    throw fixed();
  }

  @Override
  public void setSipApplicationKeyMethod(Method value) {
    throw fixed();
  }

  @Override
  public void setSipLoginConfig(MobicentsSipLoginConfig value) {
    throw fixed();
  }

  @Override
  public void addSipServletMapping(MobicentsSipServletMapping value) {
    throw fixed();
  }

  @Override
  public void removeSipServletMapping(MobicentsSipServletMapping value) {
    throw fixed();
  }

  @Override
  public void setConcurrencyControlMode(ConcurrencyControlMode value) {
    throw fixed();
  }

  @Override
  public void setSipRubyController(SipRubyController value) {
    throw fixed();
  }

  private static UnsupportedOperationException fixed() {
    return new UnsupportedOperationException("Fixed at deployment");
  }

  private static final class Listeners extends SipListenersHolder {
    Listeners(SipContext context) {
      super(context);
    }

    void add(EventListener listener) {
      addListenerToBunch(listener);
    }

    @Override
    public boolean loadListeners(String[] classNames, ClassLoader loader) {
      throw fixed();
    }
  }
}
