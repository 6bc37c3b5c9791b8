package org.tenfour.radio.websocket;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.security.Principal;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.tenfour.directory.WebSocketGateway;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.LinkType;

/** Opens WebSocket links, and finds the one that a gateway may use. */
@Singleton
public final class WebSocketLinks implements LinkType {
  private final Map<String, WebSocketLink> open = new ConcurrentHashMap<>();

  /** It admits to the link whose token was checked, and not to one that has since replaced it. */
  static final class Pass implements Principal {
    final WebSocketLink link;

    private Pass(WebSocketLink link) {
      this.link = link;
    }

    @Override
    public String getName() {
      return link.context.config().name();
    }
  }

  @Inject
  WebSocketLinks() {}

  @Override
  public Optional<Link> open(Context context) {
    if (!(context.config().gateway() instanceof WebSocketGateway gateway)) {
      return Optional.empty();
    }
    String name = context.config().name();
    WebSocketLink link = new WebSocketLink(context, closed -> open.remove(name, closed));
    open.put(name, link);
    context
        .iwf()
        .down(
            gateway.tokenSha256().isEmpty() ? "the link has no token" : "no gateway has connected");
    return Optional.of(link);
  }

  /** The principal that {@link GatewayEndpoint} needs. Empty for a wrong name or token. */
  public Optional<Principal> admit(String name, String token) {
    WebSocketLink link = open.get(name);
    if (link == null) {
      return Optional.empty();
    }
    Context context = link.context;
    if (context.config().gateway() instanceof WebSocketGateway gateway && gateway.accepts(token)) {
      return Optional.of(new Pass(link));
    }
    context.loop().execute(() -> context.iwf().count(Fault.STRANGER));
    return Optional.empty();
  }
}
