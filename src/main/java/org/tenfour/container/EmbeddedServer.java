package org.tenfour.container;

import jakarta.enterprise.inject.spi.BeanManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import javax.servlet.ServletContext;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.loader.WebappLoader;
import org.apache.catalina.startup.ExpandWar;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.valves.ErrorReportValve;
import org.apache.tomcat.util.modeler.Registry;
import org.apache.tomcat.util.net.SSLHostConfig;
import org.apache.tomcat.util.net.SSLHostConfigCertificate;
import org.apache.tomcat.util.scan.StandardJarScanner;
import org.apache.tomcat.websocket.server.WsSci;
import org.slf4j.LoggerFactory;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;
import org.tenfour.time.Scheduler;

/** Tomcat 9 running the unpacked WAR, whose web.xml starts everything else. */
public final class EmbeddedServer implements AutoCloseable {
  private final Foundation foundation;
  private final Path workFolder;
  private final Tomcat tomcat = new Tomcat();
  private final ServletContext web;

  /**
   * Returns when the server is ready.
   *
   * @throws SettingsException with one line, when a port, file or setting is at fault
   */
  public static EmbeddedServer start(Settings settings, Path webRoot) {
    return start(settings, webRoot, UnaryOperator.identity());
  }

  /** As {@link #start(Settings, Path)}, on a clock made from the system's. */
  public static EmbeddedServer start(
      Settings settings, Path webRoot, UnaryOperator<Scheduler> clock) {
    Ports.checkFree(settings);
    EmbeddedServer server = new EmbeddedServer(new Foundation(settings, clock), webRoot);
    try {
      server.tomcat.start();
    } catch (LifecycleException e) {
      server.web.setAttribute(ConvergedContainer.FAILURE, e);
    }
    if (server.web.getAttribute(ConvergedContainer.FAILURE) instanceof Exception failure) {
      server.close();
      throw explain(failure);
    }
    return server;
  }

  private EmbeddedServer(Foundation foundation, Path webRoot) {
    this.foundation = foundation;
    try {
      workFolder = Files.createTempDirectory(webRoot.toAbsolutePath().getParent(), "tomcat");
    } catch (IOException e) {
      foundation.close();
      throw new UncheckedIOException(e);
    }
    Registry.disableRegistry();
    tomcat.setBaseDir(workFolder.toString());
    tomcat.setAddDefaultWebXmlToWebapp(false); // no JSP engine
    tomcat.getService().addConnector(connector(foundation.settings.get(Keys.HTTP_PORT)));
    tomcat.getService().addConnector(secure(connector(foundation.settings.get(Keys.HTTPS_PORT))));
    ErrorReportValve errorPages = new ErrorReportValve();
    errorPages.setShowReport(false);
    errorPages.setShowServerInfo(false);
    tomcat.getHost().getPipeline().addValve(errorPages);
    web = deploy(webRoot).getServletContext();
    web.setAttribute(Foundation.class.getName(), foundation);
  }

  private Connector connector(int port) {
    Connector connector = new Connector();
    connector.setPort(port);
    connector.setProperty("address", foundation.settings.get(Keys.BIND).getHostAddress());
    connector.setProperty("minSpareThreads", "2");
    connector.setThrowOnFailure(true);
    return connector;
  }

  private Connector secure(Connector connector) {
    SSLHostConfig host = new SSLHostConfig();
    host.setProtocols("TLSv1.2+TLSv1.3");
    SSLHostConfigCertificate certificate =
        new SSLHostConfigCertificate(host, SSLHostConfigCertificate.Type.UNDEFINED);
    certificate.setSslContext(new TomcatTls(foundation.tls));
    host.addCertificate(certificate);
    connector.addSslHostConfig(host);
    connector.setProperty("SSLEnabled", "true");
    connector.setScheme("https");
    connector.setSecure(true);
    return connector;
  }

  private StandardContext deploy(Path webRoot) {
    StandardContext context =
        (StandardContext) tomcat.addWebapp("", webRoot.toAbsolutePath().toString());
    // Parent first, so that launcher, application and tests all see one copy of each class.
    WebappLoader loader = new WebappLoader();
    loader.setDelegate(true);
    context.setLoader(loader);
    context.setParentClassLoader(EmbeddedServer.class.getClassLoader());
    StandardJarScanner scanner = new StandardJarScanner();
    scanner.setScanClassPath(false);
    scanner.setJarScanFilter((type, name) -> false);
    context.setJarScanner(scanner);
    context.setIgnoreAnnotations(true);
    // Found by Tomcat itself, the WebSocket initializer would have every class searched for
    // endpoints.
    context.setContainerSciFilter(WsSci.class.getSimpleName());
    context.addServletContainerInitializer(new WsSci(), null);
    context.setClearReferencesRmiTargets(false);
    context.setClearReferencesThreadLocals(false);
    context.setClearReferencesObjectStreamClassCaches(false);
    return context;
  }

  /** CDI and Tomcat wrap a failure several times; the operator needs the innermost. */
  private static RuntimeException explain(Exception failure) {
    Throwable cause = failure;
    while (!(cause instanceof SettingsException) && cause.getCause() != null) {
      cause = cause.getCause();
    }
    return cause instanceof SettingsException clear
        ? clear
        : new IllegalStateException("the server cannot start: " + cause, failure);
  }

  /** The application's bean of this type. */
  public <T> T bean(Class<T> type) {
    return ((BeanManager) web.getAttribute(BeanManager.class.getName()))
        .createInstance()
        .select(type)
        .get();
  }

  @Override
  public void close() {
    try {
      tomcat.stop();
      tomcat.destroy();
    } catch (LifecycleException e) {
      LoggerFactory.getLogger(EmbeddedServer.class).warn("Tomcat did not stop cleanly", e);
    }
    foundation.close();
    ExpandWar.delete(workFolder.toFile(), false);
  }
}
