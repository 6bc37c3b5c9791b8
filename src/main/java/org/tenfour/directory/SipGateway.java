package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.sip.Transport;

/**
 * A gateway that holds one SIP call with G.711 for each talkgroup, in the manner of BSI.
 *
 * @param ends this end's first RTP port, and the gateway's SIP port
 * @param dial the user part to call; empty when the link only answers
 * @param keepAlive the time between two checks that a call still stands
 * @param password empty text when it is to be removed
 */
public record SipGateway(
    UdpEnds ends,
    RtpAudio audio,
    Transport transport,
    Optional<String> dial,
    Duration keepAlive,
    Optional<String> username,
    Optional<String> password)
    implements Gateway {
  /** Stands for a talkgroup's number in {@link #dial}. */
  public static final String TALKGROUP = "{talkgroup}";

  static final String TYPE = "sip";

  /** Each of 256 talkgroups takes two ports. */
  private static final int HIGHEST_FIRST_PORT = 65_000;

  private static final int MAX_PASSWORD = 200;

  static SipGateway read(Fields fields) {
    UdpEnds ends = UdpEnds.read(fields, 5008, 5080);
    if (RtpAudio.isMulticast(ends.listen()) || ends.listen().port() > HIGHEST_FIRST_PORT) {
      throw fields.invalid(
          "listen", "expected a unicast address, and a port up to " + HIGHEST_FIRST_PORT);
    }
    if (RtpAudio.isMulticast(ends.peer())) {
      throw fields.invalid("peer", "expected a unicast address");
    }
    String transport = fields.text("transport").orElse("tcp");
    if (!transport.equals("tcp") && !transport.equals("udp")) {
      throw fields.invalid("transport", "expected tcp or udp");
    }
    Optional<String> dial = fields.text("dial");
    if (dial.isPresent() && !dial.get().replace(TALKGROUP, "0").matches("[\\w.+*~!-]{1,64}")) {
      throw fields.invalid(
          "dial", "expected the user part of a SIP URI, which may hold " + TALKGROUP);
    }
    Optional<String> username = fields.text("username");
    if (username.isPresent() && !username.get().matches("[\\w.+@-]{1,128}")) {
      throw fields.invalid("username", "expected up to 128 letters, digits and _.+@-");
    }
    Optional<String> password = fields.text("password");
    if (password.isPresent() && password.get().length() > MAX_PASSWORD) {
      throw fields.invalid("password", "expected up to " + MAX_PASSWORD + " characters");
    }
    Duration keepAlive =
        fields.seconds("keepAlive", Duration.ofHours(1)).orElse(Duration.ofSeconds(15));
    if (keepAlive.toSeconds() < 1) {
      throw fields.invalid("keepAlive", "expected at least 1 second");
    }
    return new SipGateway(
        ends,
        RtpAudio.read(fields, "vox"),
        Transport.valueOf(transport.toUpperCase(Locale.ROOT)),
        dial,
        keepAlive,
        username,
        password);
  }

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public void write(ObjectNode json) {
    ends.write(json);
    audio.write(json);
    json.put("transport", transport.parameter())
        .put("dial", dial.orElse(null))
        .put("username", username.orElse(null))
        .set("keepAlive", Fields.inSeconds(keepAlive));
  }

  @Override
  public void writeSecrets(ObjectNode json) {
    password.ifPresent(secret -> json.put("password", secret));
  }

  /** A password is not carried over to another host, which could then learn its hash. */
  @Override
  public Gateway keepingSecretsOf(@Nullable Gateway replaced) {
    Optional<String> kept =
        replaced instanceof SipGateway old && old.ends.peer().host().equals(ends.peer().host())
            ? old.password
            : Optional.empty();
    return new SipGateway(
        ends,
        audio,
        transport,
        dial,
        keepAlive,
        username,
        password.or(() -> kept).filter(secret -> !secret.isEmpty()));
  }

  @Override
  public Optional<SocketName> port() {
    return Optional.of(ends.listen());
  }

  @Override
  public String toString() {
    return "SIP gateway at " + ends.peer();
  }
}
