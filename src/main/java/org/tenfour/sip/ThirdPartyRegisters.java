package org.tenfour.sip;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipURI;
import javax.servlet.sip.URI;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Directory;
import org.tenfour.directory.User;
import org.tenfour.refusal.Warning;
import org.tenfour.registration.Contact;
import org.tenfour.registration.CoreRegister;
import org.tenfour.registration.CoreRegister.Grant;
import org.tenfour.sip.support.Assertions;
import org.tenfour.sip.support.Cores;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Hops;
import org.tenfour.sip.support.ServiceIdentities;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.HeaderValue;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.sip.SipParser;
import org.tenfour.wire.xml.McpttParam;

/** Reads the REGISTER by which an IMS core reports a registration (TS 24.379 7.3.2). */
@Singleton
final class ThirdPartyRegisters {
  private static final String MESSAGE = "message/sip";
  private static final long DEFAULT_EXPIRES = 3600;
  private static final BigInteger MOST_SECONDS = BigInteger.valueOf(0xFFFFFFFFL);

  private final Assertions assertions;
  private final Cores cores;
  private final Directory directory;
  private final ServiceIdentities identities;

  @Inject
  ThirdPartyRegisters(
      Assertions assertions, Cores cores, Directory directory, ServiceIdentities identities) {
    this.assertions = assertions;
    this.cores = cores;
    this.directory = directory;
    this.identities = identities;
  }

  /** It must be the core's own: a REGISTER that it merely passes on is in a client's words. */
  boolean isOne(SipServletRequest request) {
    URI to = request.getTo().getURI();
    return assertions.isFromCore(request)
        && !Hops.isRelayed(request)
        && !identities.isParticipating(to)
        && (!to.equals(request.getFrom().getURI())
            || request.getHeader("P-Asserted-Identity") != null
            || Headers.body(request).part(MESSAGE).isPresent());
  }

  CoreRegister read(SipServletRequest request) {
    List<SipMessage> embedded =
        Headers.body(request).parts().stream()
            .filter(part -> part.mediaType().equals(MESSAGE))
            .map(ThirdPartyRegisters::parse)
            .toList();
    Optional<SipMessage> own = embedded.stream().filter(SipMessage::isRequest).findFirst();
    Optional<SipMessage> ok = embedded.stream().filter(SipMessage::isSuccess).findFirst();
    User user = userOf(request, ok);
    long seconds =
        Contacts.read(Headers.all(request, "Contact")).stream()
            .flatMapToLong(contact -> expiresOf(contact).stream())
            .findFirst()
            .orElse(Headers.expires(request).orElse(DEFAULT_EXPIRES));
    Optional<SipURI> core = Hops.first(request, "Contact");
    Body body =
        own.map(one -> Body.read(one.header("Content-Type").orElse(null), one.body()))
            .orElse(Body.EMPTY);
    return new CoreRegister(
        user,
        cores.wayBack(request, core),
        core.map(ThirdPartyRegisters::asRoute).stream().toList(),
        Headers.info(body).get(McpttParam.CLIENT_ID).orElse(null),
        own.map(SipMessage::callId).orElse(request.getCallId()),
        own.map(SipMessage::sequence).orElse(Headers.sequence(request)),
        seconds,
        own.isEmpty() ? null : grants(own.get(), ok, seconds));
  }

  /** The identity in To, or one that was registered implicitly with it. */
  private User userOf(SipServletRequest request, Optional<SipMessage> ok) {
    return Stream.concat(
            Stream.of(request.getTo().getURI().toString()),
            ok.stream()
                .flatMap(response -> response.list("P-Associated-URI").stream())
                .map(value -> HeaderValue.parse(value).value()))
        .flatMap(uri -> directory.view().user(new PublicId(uri)).stream())
        .findFirst()
        .orElseThrow(Warning.USER_UNKNOWN.refusal()::exception);
  }

  /** Null when the request is about every contact. */
  private static @Nullable List<Grant> grants(
      SipMessage own, Optional<SipMessage> ok, long seconds) {
    List<Contact> contacts = Contacts.read(own.list("Contact"));
    if (contacts.contains(Contact.ALL) && seconds > 0) {
      throw new MalformedException("the embedded Contact is *, but Expires is not 0");
    }
    if (contacts.contains(Contact.ALL) || (contacts.isEmpty() && seconds == 0)) {
      return null;
    }
    List<Contact> kept = Contacts.read(ok.map(one -> one.list("Contact")).orElse(List.of()));
    // A handset registers the contacts of its other services in the same request.
    boolean tagged = contacts.stream().anyMatch(ThirdPartyRegisters::isMcptt);
    return contacts.stream()
        .filter(contact -> !tagged || isMcptt(contact))
        .map(
            contact -> {
              long asked = expiresOf(contact).orElse(own.number("Expires").orElse(seconds));
              return new Grant(
                  contact, seconds == 0 || asked == 0 ? 0 : granted(contact, kept).orElse(seconds));
            })
        .toList();
  }

  private static OptionalLong granted(Contact contact, List<Contact> kept) {
    return kept.stream()
        .filter(one -> one.uri().equalsIgnoreCase(contact.uri()))
        .flatMapToLong(one -> expiresOf(one).stream())
        .findFirst();
  }

  private static boolean isMcptt(Contact contact) {
    return contact.parameters().containsKey("+g.3gpp.mcptt");
  }

  private static OptionalLong expiresOf(Contact contact) {
    String text = contact.parameters().get("expires");
    if (text == null) {
      return OptionalLong.empty();
    }
    if (!text.matches("\\d+")) {
      throw new MalformedException("the expires of a Contact is not a number");
    }
    return OptionalLong.of(new BigInteger(text).min(MOST_SECONDS).longValue());
  }

  private static String asRoute(SipURI core) {
    SipURI loose = (SipURI) core.clone();
    loose.setLrParam(true);
    return "<" + loose + ">";
  }

  /** Some cores let the boundary that follows take the message's last line ending. */
  private static SipMessage parse(Part part) {
    byte[] bytes = part.bytes();
    ByteBuffer ended = ByteBuffer.allocate(bytes.length + 4).put(bytes).putInt(0x0D0A0D0A).flip();
    try {
      return SipParser.datagram(ended)
          .filter(message -> message.method().equals("REGISTER"))
          .orElseThrow(() -> new MalformedException("it is no REGISTER, and answers none"));
    } catch (MalformedException e) {
      throw new MalformedException("in the message/sip body: " + e.getMessage(), e);
    }
  }
}
