package org.tenfour.sip.call;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.PartnerRequests;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.ResourceLists;

/** Reads the other side's no, and makes it fit to be passed on. */
final class Refusals {
  private static final Pattern QUOTED = Pattern.compile("\"\\s*([^\"]*)\"");

  /** These would be taken as being about the hop on which they are passed on. */
  private static final Set<Integer> OF_THIS_HOP =
      Set.of(401, 405, 407, 408, 420, 421, 422, 481, 491, 494, 503);

  private Refusals() {}

  /** Whether a client's status means the same to a partner. */
  static boolean isPassedOn(int status) {
    return Set.of(480, 486, 488, 600, 603).contains(status);
  }

  /** Only the number of a client's warning is believed; its words are not passed on. */
  static Refusal ofClient(SipServletResponse response) {
    return warningsIn(response).contains(Warning.INVITATION_DECLINED)
        ? Warning.INVITATION_DECLINED.refusal()
        : new Refusal(response.getStatus(), "no member accepted the call");
  }

  /** As {@link #ofClient}, for the caller of a private call. */
  static Refusal ofCalledClient(SipServletResponse response) {
    int status = response.getStatus();
    Optional<Warning> known =
        warningsIn(response).stream()
            .filter(
                Set.of(
                        Warning.INVITATION_DECLINED,
                        Warning.CALL_FORWARDED,
                        Warning.MIKEY_AUTHENTICATION_FAILED)
                    ::contains)
            .findFirst();
    return known
        .map(Warning::refusal)
        .orElseGet(
            () ->
                switch (status) {
                  case 486, 600 -> new Refusal(status, "the called user is busy");
                  case 488 ->
                      new Refusal(status, "the called user's client cannot use the offered media");
                  case 603 -> new Refusal(status, Warning.INVITATION_DECLINED.text());
                  default -> new Refusal(480, "the called user cannot be reached");
                });
  }

  static Refusal ofPartner(SipServletResponse response) {
    Body body;
    try {
      body = Headers.body(response);
    } catch (MalformedException e) {
      body = Body.EMPTY;
    }
    Refusal refusal = ofPartner(response.getStatus(), Headers.all(response, "Warning"), body);
    return response.getStatus() == 302
        ? Headers.first(response, "Contact")
            .map(contact -> refusal.with("Contact", "<" + Headers.uriIn(contact) + ">"))
            .orElse(refusal)
        : refusal;
  }

  static Refusal ofPartner(PartnerRequests.Reply reply) {
    return ofPartner(
        reply.status(), reply.headers().getOrDefault("warning", List.of()), reply.body());
  }

  private static Refusal ofPartner(int status, List<String> warnings, Body body) {
    if (OF_THIS_HOP.contains(status)) {
      return new Refusal(480, "the partner system cannot be reached: status " + status);
    }
    String text = texts(warnings).findFirst().orElse("the partner system has refused");
    return new Refusal(status, text, Map.of(), Body.of(readable(body)));
  }

  private static List<Part> readable(Body body) {
    try {
      return Stream.concat(
              McpttInfo.in(body).map(McpttInfo::toPart).stream(),
              ResourceLists.in(body).map(ResourceLists::toPart).stream())
          .toList();
    } catch (MalformedException e) {
      return List.of();
    }
  }

  static List<Warning> warningsIn(SipServletMessage message) {
    return texts(Headers.all(message, "Warning"))
        .flatMap(text -> Warning.in(text).stream())
        .toList();
  }

  private static Stream<String> texts(List<String> headers) {
    return headers.stream()
        .flatMap(header -> QUOTED.matcher(header).results())
        .map(found -> found.group(1));
  }
}
