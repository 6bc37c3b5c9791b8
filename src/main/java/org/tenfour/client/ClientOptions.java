package org.tenfour.client;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.auth.Aka;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.sip.Transport;

/**
 * Who a client is and where its server is. Begin with {@link #forUser}; {@link Builder} describes
 * each option and its default.
 */
public record ClientOptions(
    String user,
    String domain,
    McpttId id,
    PublicId publicId,
    ClientId clientId,
    PublicId service,
    InetSocketAddress server,
    Transport transport,
    @Nullable Path trustedCertificates,
    @Nullable String password,
    @Nullable Aka aka,
    boolean manualAnswer,
    ResourcePriorities priorities,
    @Nullable GroupId alertGroup,
    boolean preEstablished) {

  /** The user's name at the server, such as "alice". */
  public static Builder forUser(String user) {
    return new Builder(user);
  }

  /** The group with a name such as "fire-1" in this domain, or with a sip: or tel: URI. */
  public GroupId group(String name) {
    return new GroupId(uri(name, domain));
  }

  /** The user with a name in this domain, or with a URI. */
  public McpttId userNamed(String name) {
    return new McpttId(uri(name, domain));
  }

  /** The functional alias with a name in this domain, or with a URI. */
  public AliasId alias(String name) {
    return new AliasId(uri(name, domain));
  }

  /** Leaves the secrets out. */
  @Override
  public String toString() {
    return "ClientOptions[" + id + " at " + server + " over " + transport + "]";
  }

  private static String uri(String name, String domain) {
    if (name.contains(":")) {
      return name;
    }
    return "sip:" + name + (name.contains("@") ? "" : "@" + domain);
  }

  /** Collects options. An identity is a URI, or a name in the domain. */
  public static final class Builder {
    private final String user;
    private String domain = "mcptt.example";
    private String id;
    private @Nullable String publicId;
    private String clientId = "urn:uuid:" + UUID.randomUUID();
    private String service = "mcptt";
    private String host = "127.0.0.1";
    private int port = 5060;
    private Transport transport = Transport.UDP;
    private @Nullable Path trustedCertificates;
    private @Nullable String password;
    private @Nullable Aka aka;
    private boolean manualAnswer;
    private boolean preEstablished;
    private ResourcePriorities priorities = ResourcePriorities.DEFAULT;
    private @Nullable String alertGroup;

    private Builder(String user) {
      this.user = user;
      this.id = user;
    }

    /** The home domain. By default mcptt.example. */
    public Builder domain(String domain) {
      this.domain = domain;
      return this;
    }

    /** The MCPTT ID. By default sip:USER@DOMAIN. */
    public Builder id(String id) {
      this.id = id;
      return this;
    }

    /** The identity to register. By default the MCPTT ID. */
    public Builder publicId(String publicId) {
      this.publicId = publicId;
      return this;
    }

    /** The server keeps affiliations under this ID. By default a new UUID URN. */
    public Builder clientId(String clientId) {
      this.clientId = clientId;
      return this;
    }

    /** The identity of the participating function. By default sip:mcptt@DOMAIN. */
    public Builder service(String service) {
      this.service = service;
      return this;
    }

    /** Where all SIP goes; {@link #build} looks the name up. By default 127.0.0.1 and 5060. */
    public Builder server(String host, int port) {
      this.host = host;
      this.port = port;
      return this;
    }

    /** By default UDP. */
    public Builder transport(Transport transport) {
      this.transport = transport;
      return this;
    }

    /** A PEM file of the certificates that TLS trusts, in place of the JDK's. */
    public Builder trustedCertificates(Path file) {
      this.trustedCertificates = file;
      return this;
    }

    public Builder password(String password) {
      this.password = password;
      return this;
    }

    /** The Milenage keys, as 32 hex digits each. They are preferred to a password. */
    public Builder aka(String k, String opc) {
      this.aka = new Aka(k, opc);
      return this;
    }

    /** Whether every incoming call rings. By default one rings only when the server asks. */
    public Builder manualAnswer(boolean manualAnswer) {
      this.manualAnswer = manualAnswer;
      return this;
    }

    /** Whether to keep a pre-established session, and to make and take calls on it. */
    public Builder preEstablished(boolean preEstablished) {
      this.preEstablished = preEstablished;
      return this;
    }

    /** By default those of a server whose settings are its defaults. */
    public Builder priorities(ResourcePriorities priorities) {
      this.priorities = priorities;
      return this;
    }

    /** Alerted on entering an alert area that names no group. By default the first affiliated. */
    public Builder alertGroup(String group) {
      this.alertGroup = group;
      return this;
    }

    /** Throws an IllegalArgumentException that names the option which is wrong. */
    public ClientOptions build() {
      InetSocketAddress server = new InetSocketAddress(host, port);
      if (server.isUnresolved()) {
        throw new IllegalArgumentException("unknown host " + server.getHostString());
      }
      if (!domain.matches("[\\w.-]+")) {
        throw new IllegalArgumentException("'" + domain + "' is not a domain name");
      }
      if (trustedCertificates != null && transport != Transport.TLS) {
        throw new IllegalArgumentException("trusted certificates need the transport TLS");
      }
      return new ClientOptions(
          user,
          domain,
          new McpttId(uri(id, domain)),
          new PublicId(uri(publicId == null ? id : publicId, domain)),
          new ClientId(clientId),
          new PublicId(uri(service, domain)),
          server,
          transport,
          trustedCertificates,
          password,
          aka,
          manualAnswer,
          priorities,
          alertGroup == null ? null : new GroupId(uri(alertGroup, domain)),
          preEstablished);
    }
  }
}
