package org.tenfour.media.adapter;

import io.micrometer.core.instrument.MeterRegistry;
import io.netty.util.concurrent.DefaultThreadFactory;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.resource.ResourceException;
import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.transaction.xa.XAException;
import org.apache.geronimo.connector.GeronimoBootstrapContext;
import org.apache.geronimo.connector.outbound.GenericConnectionManager;
import org.apache.geronimo.connector.outbound.connectionmanagerconfig.NoPool;
import org.apache.geronimo.connector.outbound.connectionmanagerconfig.NoTransactions;
import org.apache.geronimo.connector.work.GeronimoWorkManager;
import org.apache.geronimo.connector.work.TransactionContextHandler;
import org.apache.geronimo.transaction.manager.GeronimoTransactionManager;
import org.tenfour.capture.Capture;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.media.relay.MediaEnvironment;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;

/** Deploys the adapter of META-INF/ra.xml on Geronimo's work and connection managers. */
@Singleton
public class MediaDeployment {
  private final ExecutorService threads =
      Executors.newCachedThreadPool(new DefaultThreadFactory("media", true));
  private final MediaResourceAdapter adapter;
  private final MediaConnectionFactory connections;

  @Inject
  public MediaDeployment(Settings settings, Scheduler clock, MeterRegistry meters, Capture capture)
      throws ResourceException {
    this(new MediaEnvironment(settings, clock, meters, capture), Map.of());
  }

  /** With other values for some of the descriptor's properties. */
  public MediaDeployment(MediaEnvironment environment, Map<String, String> properties)
      throws ResourceException {
    URL location = MediaDeployment.class.getResource("/META-INF/ra.xml");
    Descriptor descriptor = new Descriptor(Objects.requireNonNull(location, "META-INF/ra.xml"));
    adapter = descriptor.create("resourceadapter-class", MediaResourceAdapter.class);
    descriptor.configure(adapter, properties);
    adapter.setEnvironment(environment);
    MediaManagedConnectionFactory factory =
        descriptor.create("managedconnectionfactory-class", MediaManagedConnectionFactory.class);
    factory.setResourceAdapter(adapter);

    GeronimoTransactionManager transactions = transactionManager();
    adapter.start(
        new GeronimoBootstrapContext(workManager(transactions), transactions, transactions));
    // Without a pool there is nothing to wait for, and closing a handle destroys its connection.
    GenericConnectionManager manager =
        new GenericConnectionManager(
            NoTransactions.INSTANCE,
            new NoPool(),
            null,
            null,
            transactions,
            factory,
            "media",
            MediaDeployment.class.getClassLoader());
    connections = (MediaConnectionFactory) factory.createConnectionFactory(manager);
  }

  /** Observing the event makes the container create this bean before the first call. */
  void deployAt(@Observes Startup startup) {}

  @Produces
  @Singleton
  public MediaConnectionFactory connections() {
    return connections;
  }

  @PreDestroy
  public void undeploy() {
    adapter.stop();
    threads.shutdown();
  }

  /** Geronimo's work manager needs one, although media is never in a transaction. */
  private static GeronimoTransactionManager transactionManager() throws ResourceException {
    try {
      return new GeronimoTransactionManager();
    } catch (XAException e) {
      throw new ResourceException("cannot start the transaction manager", e);
    }
  }

  private GeronimoWorkManager workManager(GeronimoTransactionManager transactions)
      throws ResourceException {
    GeronimoWorkManager work =
        new GeronimoWorkManager(
            threads, threads, threads, List.of(new TransactionContextHandler(transactions)));
    try {
      work.doStart();
    } catch (Exception e) {
      throw new ResourceException("cannot start the work manager", e);
    }
    return work;
  }
}
