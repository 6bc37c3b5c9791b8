package org.tenfour.cli.client;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.ResourcePriorities;
import org.tenfour.wire.sip.Transport;
import picocli.CommandLine.Option;

/** The options that say who the user is and where the server is. */
final class ConnectionOptions {
  private static final String PASSWORD_VARIABLE = "MCPTT_PASSWORD";
  private static final Pattern SERVER =
      Pattern.compile("(?:\\[([^]]+)]|([^:\\[\\]]+))(?::([1-9]\\d{0,4}))?");

  @Option(
      names = "--server",
      paramLabel = "HOST[:PORT]",
      description = "The server. Default: 127.0.0.1:5060, or port 5061 with TLS.")
  String server = "127.0.0.1";

  @Option(
      names = "--transport",
      paramLabel = "udp|tcp|tls",
      description = "What carries SIP. Default: udp.")
  Transport transport = Transport.UDP;

  @Option(
      names = "--ca",
      paramLabel = "FILE",
      description = "The PEM certificates that TLS trusts. Default: the JDK's.")
  @Nullable Path authorities;

  @Option(
      names = "--domain",
      paramLabel = "DOMAIN",
      description = "The home domain. Default: that of NAME@DOMAIN, else mcptt.example.")
  @Nullable String domain;

  @Option(names = "--user", required = true, paramLabel = "NAME", description = "Such as alice.")
  String user = "";

  @Option(
      names = "--password",
      paramLabel = "TEXT",
      description = "Default: $" + PASSWORD_VARIABLE + ", else a prompt.")
  @Nullable String password;

  @Option(
      names = "--aka-k",
      paramLabel = "HEX",
      description = "The AKA key K, in place of a password. Default: $MCPTT_AKA_K.")
  @Nullable String akaK;

  @Option(
      names = "--aka-opc",
      paramLabel = "HEX",
      description = "The AKA key OPc. Default: $MCPTT_AKA_OPC.")
  @Nullable String akaOpc;

  @Option(
      names = "--id",
      paramLabel = "URI",
      description = "The MCPTT ID. Default: sip:NAME@DOMAIN.")
  @Nullable String id;

  @Option(
      names = "--public-id",
      paramLabel = "URI",
      description = "The identity to register. Default: the MCPTT ID.")
  @Nullable String publicId;

  @Option(
      names = "--client-id",
      paramLabel = "URN",
      description = "The MCPTT client ID. Default: a new UUID.")
  @Nullable String clientId;

  @Option(
      names = "--service",
      paramLabel = "URI",
      description = "The participating function. Default: sip:mcptt@DOMAIN.")
  @Nullable String service;

  @Option(
      names = "--priorities",
      paramLabel = "E,P,N",
      description =
          "The Resource-Priority of emergency, imminent peril and normal calls. Default: mcpttp.15,mcpttp.8,mcpttp.0.")
  @Nullable String priorities;

  @Option(
      names = "--alert-group",
      paramLabel = "GROUP",
      description = "Alerted on entering an alert area. Default: the first affiliated group.")
  @Nullable String alertGroup;

  /** Everything but the secrets. */
  ClientOptions.Builder builder() {
    Matcher address = SERVER.matcher(server);
    int port = transport == Transport.TLS ? 5061 : 5060;
    if (address.matches() && address.group(3) != null) {
      port = Integer.parseInt(address.group(3));
    }
    if (!address.matches() || port > 65535) {
      throw new IllegalArgumentException("--server is not HOST or HOST:PORT: " + server);
    }
    String name = user.replaceFirst("^sips?:", "");
    ClientOptions.Builder builder =
        ClientOptions.forUser(name)
            .server(address.group(address.group(1) == null ? 2 : 1), port)
            .transport(transport);
    if (name.contains("@")) {
      builder.domain(name.substring(name.indexOf('@') + 1));
    }
    Optional.ofNullable(domain).ifPresent(builder::domain);
    Optional.ofNullable(authorities).ifPresent(builder::trustedCertificates);
    Optional.ofNullable(id).ifPresent(builder::id);
    Optional.ofNullable(publicId).ifPresent(builder::publicId);
    Optional.ofNullable(clientId).ifPresent(builder::clientId);
    Optional.ofNullable(service).ifPresent(builder::service);
    Optional.ofNullable(alertGroup).ifPresent(builder::alertGroup);
    if (priorities != null) {
      String[] values = priorities.split(",", -1);
      if (values.length != 3) {
        throw new IllegalArgumentException("--priorities is not three values with commas between");
      }
      builder.priorities(new ResourcePriorities(values[0], values[1], values[2]));
    }
    return builder;
  }

  /** Adds the keys or the password, and asks for the password when there is neither. */
  void addSecrets(ClientOptions.Builder builder) {
    Optional<String> k = given(akaK, "MCPTT_AKA_K");
    Optional<String> opc = given(akaOpc, "MCPTT_AKA_OPC");
    if (k.isPresent() != opc.isPresent()) {
      throw new IllegalArgumentException("AKA needs both --aka-k and --aka-opc");
    }
    k.ifPresent(key -> builder.aka(key, opc.orElseThrow()));
    Optional<String> secret = given(password, PASSWORD_VARIABLE);
    if (secret.isPresent() || k.isEmpty()) {
      builder.password(secret.orElseGet(this::prompt));
    }
  }

  private static Optional<String> given(@Nullable String option, String variable) {
    return Optional.ofNullable(option == null ? System.getenv(variable) : option);
  }

  private String prompt() {
    return Terminal.find()
        .map(console -> console.readPassword("Password for %s: ", user))
        .map(String::new)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "no password: give --password or set " + PASSWORD_VARIABLE));
  }
}
