package org.tenfour.container;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.annotation.WebServlet;
import javax.servlet.sip.SipFactory;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.jspecify.annotations.Nullable;
import org.tenfour.capture.Capture;
import org.tenfour.container.engine.SipContainer;
import org.tenfour.container.spi.Flows;
import org.tenfour.container.spi.SessionWork;
import org.tenfour.container.spi.Started;
import org.tenfour.container.spi.Stopping;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsSources;
import org.tenfour.store.Database;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Workers;
import org.tenfour.tls.MutualTls;

/** Adds CDI and SIP to the web application. It uses no Tomcat API, and web.xml names it. */
public final class ConvergedContainer implements ServletContextListener {
  /** The attribute that holds why the application did not start. Tomcat would only log it. */
  static final String FAILURE = "org.tenfour.failure";

  private static final String READY = "org.tenfour.ready";
  private static final String CLASSES = "/WEB-INF/classes/";

  private @Nullable Foundation foundation;

  @Override
  public void contextInitialized(ServletContextEvent event) {
    ServletContext web = event.getServletContext();
    Foundation given = (Foundation) web.getAttribute(Foundation.class.getName());
    foundation =
        given != null
            ? given
            : new Foundation(SettingsSources.fromEnvironment(), UnaryOperator.identity());
    try {
      start(web, foundation);
      web.setAttribute(READY, true);
    } catch (IOException | ClassNotFoundException | ServletException | RuntimeException e) {
      if (given == null) {
        throw new IllegalStateException("Tenfour cannot start: " + e.getMessage(), e);
      }
      web.setAttribute(FAILURE, e);
    }
  }

  private static void start(ServletContext web, Foundation base)
      throws IOException, ClassNotFoundException, ServletException {
    List<Class<?>> classes = new ArrayList<>();
    findClasses(web, CLASSES, classes);
    SipContainer sip =
        base.keep(
            new SipContainer(
                web,
                classes,
                base.settings,
                base.scheduler,
                new MutualTls(base.settings),
                base.capture,
                base.meters));
    WeldContainer cdi =
        new Weld()
            .disableDiscovery()
            .skipShutdownHook()
            .property("org.jboss.weld.bootstrap.concurrentDeployment", false)
            .property("org.jboss.weld.bootstrap.preloaderThreadPoolSize", 0)
            .addBeanClasses(
                classes.stream()
                    .filter(type -> type.isAnnotationPresent(Singleton.class))
                    .toArray(Class<?>[]::new))
            .addExtension(
                new ContainerBeans()
                    .with(Settings.class, () -> base.settings)
                    .with(Scheduler.class, () -> base.scheduler)
                    .with(Workers.class, () -> base.workers)
                    .with(Capture.class, () -> base.capture)
                    .with(MeterRegistry.class, () -> base.meters)
                    .with(PrometheusMeterRegistry.class, () -> base.meters)
                    .with(Database.class, base::database)
                    .with(ServletContext.class, () -> web)
                    .with(SipFactory.class, sip::factory)
                    .with(Flows.class, sip::flows)
                    .with(SessionWork.class, () -> sip.sessionWork(base.workers)))
            .initialize();
    base.keep(cdi);
    BeanManager beans = cdi.getBeanManager();
    web.setAttribute(BeanManager.class.getName(), beans);
    for (Class<?> type : classes) {
      WebServlet mapping = type.getAnnotation(WebServlet.class);
      if (mapping != null) {
        web.addServlet(type.getName(), sip.create(beans, type.asSubclass(Servlet.class)))
            .addMapping(mapping.value().length > 0 ? mapping.value() : mapping.urlPatterns());
      }
    }
    sip.start(beans);
    base.<AutoCloseable>keep(() -> beans.getEvent().fire(new Stopping()));
    beans.getEvent().fire(new Started());
  }

  @Override
  public void contextDestroyed(ServletContextEvent event) {
    event.getServletContext().setAttribute(READY, false);
    if (foundation != null) {
      foundation.close();
    }
  }

  private static void findClasses(ServletContext web, String folder, List<Class<?>> found)
      throws ClassNotFoundException {
    for (String path : new TreeSet<>(web.getResourcePaths(folder))) {
      if (path.endsWith("/")) {
        findClasses(web, path, found);
      } else if (path.endsWith(".class") && !path.contains("$")) {
        String name = path.substring(CLASSES.length(), path.lastIndexOf('.')).replace('/', '.');
        found.add(Class.forName(name, false, web.getClassLoader()));
      }
    }
  }
}
