package org.tenfour.radio.usrp;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.tenfour.directory.UsrpGateway;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.LinkType;

/** Opens USRP links. */
@Singleton
public final class UsrpLinks implements LinkType {
  @Inject
  UsrpLinks() {}

  @Override
  public Optional<Link> open(Context context) {
    return context.config().gateway() instanceof UsrpGateway gateway
        ? Optional.of(new UsrpLink(context, gateway).open())
        : Optional.empty();
  }
}
