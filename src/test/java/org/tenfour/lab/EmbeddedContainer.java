package org.tenfour.lab;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.jboss.arquillian.container.spi.client.container.ContainerConfiguration;
import org.jboss.arquillian.container.spi.client.container.DeployableContainer;
import org.jboss.arquillian.container.spi.client.container.DeploymentException;
import org.jboss.arquillian.container.spi.client.protocol.ProtocolDescription;
import org.jboss.arquillian.container.spi.client.protocol.metadata.ProtocolMetaData;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.exporter.ExplodedExporter;
import org.jboss.shrinkwrap.api.importer.ExplodedImporter;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.tenfour.ServerProcess;
import org.tenfour.container.EmbeddedServer;
import org.tenfour.settings.Settings;

/** Deploys a test's archive on the same server that java -jar runs, in the test's JVM. */
public class EmbeddedContainer implements DeployableContainer<EmbeddedContainer.Configuration> {
  private static final String SETTINGS = "WEB-INF/test.properties";
  private static Lab lab;

  private EmbeddedServer server;

  public static class Configuration implements ContainerConfiguration {
    @Override
    public void validate() {}
  }

  /**
   * The whole application, with settings given as key=value. Libraries come from the class path.
   */
  public static WebArchive application(String... settings) {
    File classes =
        new File(
            URI.create(
                EmbeddedServer.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toString()));
    JavaArchive compiled =
        ShrinkWrap.create(ExplodedImporter.class).importDirectory(classes).as(JavaArchive.class);
    return ShrinkWrap.create(WebArchive.class)
        .merge(compiled, "WEB-INF/classes")
        .addAsWebInfResource(new File("sip.xml"))
        .setWebXML(new File("src/main/webapp/WEB-INF/web.xml"))
        .add(new StringAsset(String.join("\n", settings)), SETTINGS);
  }

  /** The server that is deployed now. */
  public static Lab lab() {
    return lab;
  }

  @Override
  public Class<Configuration> getConfigurationClass() {
    return Configuration.class;
  }

  @Override
  public ProtocolDescription getDefaultProtocol() {
    return new ProtocolDescription("Local");
  }

  @Override
  public ProtocolMetaData deploy(Archive<?> archive) throws DeploymentException {
    try {
      Path work = Files.createTempDirectory(Path.of("target"), "deployment").toAbsolutePath();
      Path root = archive.as(ExplodedExporter.class).exportExploded(work.toFile(), "ROOT").toPath();
      Map<String, String> given = new HashMap<>();
      for (String key : new String[] {"sip.port", "sip.tls.port", "http.port", "https.port"}) {
        given.put(key, Integer.toString(ServerProcess.freePort()));
      }
      given.put("data", work.resolve("data").toString());
      given.put("admin.password", Lab.ADMIN_PASSWORD);
      // Or two skips in a row would time a probe out before its answer could come.
      given.put("partner.probe-interval", "86400s");
      try (InputStream in = Files.newInputStream(root.resolve(SETTINGS))) {
        Properties wanted = new Properties();
        wanted.load(in);
        wanted.forEach((key, value) -> given.put((String) key, (String) value));
      }
      SkippingScheduler clock = new SkippingScheduler();
      server = EmbeddedServer.start(new Settings(given), root, clock::over);
      lab = new Lab(given, clock);
      return new ProtocolMetaData();
    } catch (IOException e) {
      throw new DeploymentException("Cannot deploy " + archive.getName(), e);
    }
  }

  @Override
  public void undeploy(Archive<?> archive) {
    server.close();
  }
}
