package org.tenfour.radio.rtp;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.tenfour.directory.RtpGateway;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.LinkType;

/** Opens plain RTP links. */
@Singleton
public final class RtpLinks implements LinkType {
  @Inject
  RtpLinks() {}

  @Override
  public Optional<Link> open(Context context) {
    return context.config().gateway() instanceof RtpGateway gateway
        ? Optional.of(new RtpLink(context, gateway).open())
        : Optional.empty();
  }
}
