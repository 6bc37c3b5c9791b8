package org.tenfour.cli.serve;

import io.netty.util.NetUtil;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.tenfour.admin.AdminPassword;
import org.tenfour.container.EmbeddedServer;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Setting;
import org.tenfour.settings.Settings;

/** The server as a command runs it: with its log set up, and closed however the JVM ends. */
public final class RunningServer implements AutoCloseable {
  private final Settings settings;
  private final EmbeddedServer server;
  private boolean closed;

  private RunningServer(Settings settings, EmbeddedServer server) {
    this.settings = settings;
    this.server = server;
  }

  /**
   * Returns when the server is ready.
   *
   * @throws org.tenfour.settings.SettingsException with one line, if it cannot start
   */
  public static RunningServer start(Settings settings, Path webRoot) {
    Logging.configure(settings);
    // A signal during the start waits for its outcome, so no database is left half migrated.
    CompletableFuture<RunningServer> started = new CompletableFuture<>();
    Runnable stop =
        () -> started.thenAccept(RunningServer::close).exceptionally(failed -> null).join();
    Runtime.getRuntime().addShutdownHook(new Thread(stop, "stop"));
    try {
      started.complete(new RunningServer(settings, EmbeddedServer.start(settings, webRoot)));
      return started.join();
    } finally {
      started.cancel(false);
    }
  }

  /** The application's bean of this type. */
  public <T> T bean(Class<T> type) {
    return server.bean(type);
  }

  /** Prints the ready line, the addresses and, the first time only, a generated password. */
  public void announce(PrintWriter out) {
    StringBuilder text =
        new StringBuilder(
            """
            Tenfour ready
              SIP     %s (UDP, TCP), %s (TLS)
              Media   UDP ports %s
              HTTP    http://%s, https://%s
              Domain  %s
              Data    %s
            """
                .formatted(
                    address(Keys.SIP_PORT),
                    address(Keys.SIP_TLS_PORT),
                    settings.get(Keys.MEDIA_PORTS),
                    address(Keys.HTTP_PORT),
                    address(Keys.HTTPS_PORT),
                    settings.get(Keys.DOMAIN),
                    settings.get(Keys.DATA).toAbsolutePath().normalize()));
    bean(AdminPassword.class)
        .generateIfAbsent()
        .ifPresent(password -> text.append("Admin password (shown only once): " + password + "\n"));
    // In one piece, so that whoever waits for the first line finds the rest.
    out.print(text);
    out.flush();
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      server.close();
    }
  }

  private String address(Setting<Integer> port) {
    InetAddress host = settings.advertised();
    return NetUtil.toSocketAddressString(NetUtil.toAddressString(host), settings.get(port));
  }
}
