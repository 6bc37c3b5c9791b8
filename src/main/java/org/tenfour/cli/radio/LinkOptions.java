package org.tenfour.cli.radio;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.tenfour.cli.client.Terminal;
import org.tenfour.client.sip.TlsTrust;
import org.tenfour.directory.SocketName;
import org.tenfour.directory.UsrpGateway;
import org.tenfour.radio.link.Origin;
import org.tenfour.settings.Keys;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import picocli.CommandLine.Option;

/** The options that say which radio this is and where its link is. */
final class LinkOptions {
  private static final String TOKEN_VARIABLE = "MCPTT_RADIO_TOKEN";
  private static final String LOOPBACK = "127.0.0.1";

  @Option(
      names = "--unit",
      paramLabel = "NUMBER",
      description = "The radio's ID. Default: none, so it talks as the link.")
  @Nullable Integer unit;

  @Option(names = "--talkgroup", paramLabel = "NUMBER", description = "Default: the link's first.")
  int talkgroup;

  @Option(
      names = "--websocket",
      paramLabel = "LINK",
      description = "Connect to the WebSocket link of this name. Default: speak USRP.")
  @Nullable String webSocket;

  @Option(
      names = "--server",
      paramLabel = "HOST[:PORT]",
      description =
          "Default: 127.0.0.1, with port 34001 for USRP, 8080 for WebSocket, 8443 with TLS.")
  String server = LOOPBACK;

  @Option(
      names = "--listen",
      paramLabel = "HOST[:PORT]",
      description = "USRP: this end, the link's peer. Default: 127.0.0.1:32001.")
  @Nullable String listen;

  @Option(
      names = "--token",
      paramLabel = "TEXT",
      description = "WebSocket: default $" + TOKEN_VARIABLE + ", else a prompt.")
  @Nullable String token;

  @Option(names = "--tls", description = "WebSocket: connect to the HTTPS port.")
  boolean tls;

  @Option(
      names = "--ca",
      paramLabel = "FILE",
      description = "The PEM certificates that TLS trusts; implies --tls. Default: the JDK's.")
  @Nullable Path authorities;

  Radio open(Receiver receiver) throws IOException, InterruptedException {
    Origin self = new Origin(new Talkgroup(talkgroup), Optional.ofNullable(unit).map(UnitId::new));
    boolean secure = tls || authorities != null;
    if (webSocket == null) {
      if (secure || token != null) {
        throw new IllegalArgumentException("--token, --tls and --ca need --websocket");
      }
      return Radio.onUsrp(
          resolve(address("--listen", listen == null ? LOOPBACK : listen, UsrpGateway.PEER_PORT)),
          resolve(address("--server", server, UsrpGateway.LISTEN_PORT)),
          self,
          receiver);
    }
    if (listen != null || !webSocket.matches("[\\w.~+@-]+")) {
      throw new IllegalArgumentException("--websocket takes a link's name, and no --listen");
    }
    SocketName at =
        address(
            "--server",
            server,
            Integer.parseInt((secure ? Keys.HTTPS_PORT : Keys.HTTP_PORT).fallback()));
    resolve(at);
    Optional<SSLContext> trust =
        secure ? Optional.of(TlsTrust.context(authorities)) : Optional.empty();
    return Radio.onWebSocket(
        URI.create((secure ? "wss://" : "ws://") + at + "/radio/" + webSocket),
        token(),
        trust,
        self,
        receiver);
  }

  private String token() {
    String given =
        Optional.ofNullable(token == null ? System.getenv(TOKEN_VARIABLE) : token)
            .or(
                () ->
                    Terminal.find()
                        .map(console -> console.readPassword("Token: "))
                        .map(String::new))
            .orElseThrow(
                () ->
                    new IllegalArgumentException("no token: give --token or set " + TOKEN_VARIABLE))
            .strip();
    // The HTTP client's own complaint would show it.
    if (!given.matches("\\p{Graph}+")) {
      throw new IllegalArgumentException("a token is printable ASCII without blanks");
    }
    return given;
  }

  private static SocketName address(String option, String text, int port) {
    try {
      return SocketName.parse(text.matches(".*:\\d+") ? text : text + ":" + port);
    } catch (MalformedException e) {
      throw new IllegalArgumentException(option + " is not HOST or HOST:PORT: " + text, e);
    }
  }

  private static InetSocketAddress resolve(SocketName name) {
    InetSocketAddress address = new InetSocketAddress(name.host(), name.port());
    if (address.isUnresolved()) {
      throw new IllegalArgumentException("cannot resolve " + name.host());
    }
    return address;
  }
}
