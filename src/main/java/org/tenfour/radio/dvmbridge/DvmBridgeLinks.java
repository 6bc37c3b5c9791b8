package org.tenfour.radio.dvmbridge;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.tenfour.directory.DvmBridgeGateway;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.LinkType;

/** Opens dvmbridge links. */
@Singleton
public final class DvmBridgeLinks implements LinkType {
  @Inject
  DvmBridgeLinks() {}

  @Override
  public Optional<Link> open(Context context) {
    return context.config().gateway() instanceof DvmBridgeGateway gateway
        ? Optional.of(new DvmBridgeLink(context, gateway).open())
        : Optional.empty();
  }
}
