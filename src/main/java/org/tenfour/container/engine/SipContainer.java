package org.tenfour.container.engine;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.inject.spi.BeanManager;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.sip.SipFactory;
import javax.sip.PeerUnavailableException;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.tenfour.capture.Capture;
import org.tenfour.container.spi.Flows;
import org.tenfour.container.spi.SessionWork;
import org.tenfour.container.transport.SipTransport;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Workers;
import org.tenfour.tls.MutualTls;

/** A SIP servlet container for one application: stack, transport, engine and sessions. */
public final class SipContainer implements AutoCloseable {
  private final Settings settings;
  private final Stack stack;
  private final SipTransport transport;
  private final SipEngine engine;
  private final SipApplicationContext application;

  /** Reads the application's annotations and sip.xml. No socket opens yet. */
  public SipContainer(
      ServletContext web,
      List<Class<?>> classes,
      Settings settings,
      Scheduler scheduler,
      MutualTls tls,
      Capture capture,
      MeterRegistry meters)
      throws IOException, ClassNotFoundException {
    this.settings = settings;
    SipDescriptor descriptor = new SipDescriptor(web, classes);
    try {
      stack = new Stack();
    } catch (PeerUnavailableException e) {
      throw new IOException("The SIP stack does not start", e);
    }
    transport = new SipTransport(stack, settings, scheduler, tls, capture, meters);
    stack.use(transport);
    stack.measure(meters);
    engine = new SipEngine(stack);
    application = new SipApplicationContext(descriptor, web, engine);
    Gauge.builder(
            "tenfour.sip.sessions", application.getSipManager()::getActiveSipApplicationSessions)
        .description("Call legs, subscriptions and requests being served")
        .register(meters);
  }

  public SipFactory factory() {
    return application.getSipFactoryFacade();
  }

  public Flows flows() {
    return new EngineFlows(transport);
  }

  public SessionWork sessionWork(Workers workers) {
    return new LockedWork(application, workers);
  }

  /** Makes an injected instance that lives until the container closes. */
  public <T> T create(BeanManager beans, Class<T> type) {
    return application.create(beans, type);
  }

  /** Creates the servlets, then opens the sockets. */
  public void start(BeanManager beans) throws IOException, ServletException {
    application.load(beans);
    SipApplicationDispatcher dispatcher = engine.getSipApplicationDispatcher();
    dispatcher.addSipApplication(application.getApplicationName(), application);
    engine.listen(settings.advertised(), settings.get(Keys.SIP_PORT), "udp", "tcp");
    engine.listen(settings.advertised(), settings.get(Keys.SIP_TLS_PORT), "tls");
    dispatcher.start();
    dispatcher.putInService();
  }

  @Override
  public void close() {
    SipApplicationDispatcher dispatcher = engine.getSipApplicationDispatcher();
    // It stops its executor before the stack, and would warn of each transaction that ends between.
    if (dispatcher.getAsynchronousExecutor() instanceof ThreadPoolExecutor executor) {
      executor.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    }
    dispatcher.stop();
    if (stack.isAlive()) {
      stack.stop(); // a dispatcher that never started leaves it running
    }
    transport.close();
    application.unload();
  }
}
