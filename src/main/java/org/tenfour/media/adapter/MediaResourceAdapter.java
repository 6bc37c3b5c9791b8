package org.tenfour.media.adapter;

import jakarta.resource.NotSupportedException;
import jakarta.resource.ResourceException;
import jakarta.resource.spi.ActivationSpec;
import jakarta.resource.spi.BootstrapContext;
import jakarta.resource.spi.ResourceAdapter;
import jakarta.resource.spi.ResourceAdapterInternalException;
import jakarta.resource.spi.endpoint.MessageEndpointFactory;
import jakarta.resource.spi.work.Work;
import jakarta.resource.spi.work.WorkException;
import jakarta.resource.spi.work.WorkManager;
import java.net.SocketException;
import java.util.concurrent.RejectedExecutionException;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.relay.MediaEnvironment;
import org.tenfour.media.relay.MediaPlane;

/** Owns the media plane, whose event loops are long-running work of the container. */
public final class MediaResourceAdapter implements ResourceAdapter {
  private int loops;
  private boolean epoll;
  private @Nullable MediaEnvironment environment;
  private volatile @Nullable MediaPlane plane;

  /** A property of ra.xml. */
  public void setLoops(Integer count) {
    loops = count;
  }

  /** A property of ra.xml. */
  public void setEpoll(Boolean preferred) {
    epoll = preferred;
  }

  /** The deployer gives this before the start. */
  public void setEnvironment(MediaEnvironment value) {
    environment = value;
  }

  @Override
  public void start(BootstrapContext context) throws ResourceAdapterInternalException {
    if (environment == null) {
      throw new ResourceAdapterInternalException("the media adapter was given no environment");
    }
    int count = loops > 0 ? loops : Runtime.getRuntime().availableProcessors();
    WorkManager work = context.getWorkManager();
    try {
      plane = new MediaPlane(environment, count, loop -> schedule(work, loop), epoll);
    } catch (SocketException e) {
      throw new ResourceAdapterInternalException("cannot list this host's addresses", e);
    }
  }

  @Override
  public void stop() {
    MediaPlane running = plane;
    plane = null;
    if (running != null) {
      running.close();
    }
  }

  @Override
  public void endpointActivation(MessageEndpointFactory factory, ActivationSpec spec)
      throws ResourceException {
    throw new NotSupportedException("events go to the listener that each call is opened with");
  }

  @Override
  public void endpointDeactivation(MessageEndpointFactory factory, ActivationSpec spec) {}

  @Override
  public XAResource[] getXAResources(ActivationSpec[] specs) {
    return new XAResource[0];
  }

  MediaPlane plane() throws ResourceException {
    MediaPlane running = plane;
    if (running == null) {
      throw new ResourceException("the media adapter is not running");
    }
    return running;
  }

  private void schedule(WorkManager work, Runnable loop) {
    try {
      work.scheduleWork(
          new Work() {
            @Override
            public void run() {
              loop.run();
            }

            @Override
            public void release() {
              stop();
            }
          });
    } catch (WorkException e) {
      throw new RejectedExecutionException(e);
    }
  }
}
