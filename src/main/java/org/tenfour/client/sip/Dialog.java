package org.tenfour.client.sip;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.tenfour.wire.sip.HeaderValue;
import org.tenfour.wire.sip.SipMessage;

/**
 * A dialog (RFC 3261 12). Before it is established, and for REGISTER and PUBLISH, it is a series of
 * requests that share a Call-ID.
 */
public final class Dialog {
  private final String callId;
  private final String localUri;
  private final String localTag;
  private final String remoteUri;
  private String remoteTag = "";
  private String target;
  private List<String> routes = List.of();
  private long localSequence;
  private long remoteSequence = -1;

  private Dialog(String callId, String localUri, String localTag, String remoteUri, String target) {
    this.callId = callId;
    this.localUri = localUri;
    this.localTag = localTag;
    this.remoteUri = remoteUri;
    this.target = target;
  }

  public static Dialog calling(String from, String to, String target) {
    return new Dialog(Tokens.next(), from, Tokens.next(), to, target);
  }

  /** The dialog that accepting a request creates (12.1.1). */
  public static Dialog answering(ServerTransaction transaction) {
    SipMessage request = transaction.request();
    String from = HeaderValue.parse(request.required("From")).value();
    String to = HeaderValue.parse(request.required("To")).value();
    Dialog dialog = new Dialog(request.callId(), to, transaction.localTag(), from, from);
    dialog.receive(request);
    return dialog;
  }

  /** Whether the peer's tag is known. */
  public boolean isEstablished() {
    return !remoteTag.isEmpty();
  }

  public SipMessage request(String method) {
    return request(method, nextSequence());
  }

  SipMessage request(String method, long sequence) {
    SipMessage request =
        SipMessage.request(method, target)
            .with("Max-Forwards", "70")
            .with("From", "<" + localUri + ">;tag=" + localTag)
            .with("To", "<" + remoteUri + ">" + (remoteTag.isEmpty() ? "" : ";tag=" + remoteTag))
            .with("Call-ID", callId)
            .with("CSeq", sequence + " " + method);
    for (String route : routes) {
      request = request.with("Route", route);
    }
    return request;
  }

  /** The value of a Replaces header that names this dialog to us (RFC 3891). */
  public String replacesValue() {
    return callId + ";to-tag=" + localTag + ";from-tag=" + remoteTag;
  }

  /** The value of a Target-Dialog header that names this dialog to the peer (RFC 4538). */
  public String targetValue() {
    return callId + ";local-tag=" + remoteTag + ";remote-tag=" + localTag;
  }

  /** RFC 3891 3. */
  public boolean isNamedBy(HeaderValue replaces) {
    return replaces.value().equals(callId)
        && replaces.parameter("to-tag").equals(Optional.of(localTag))
        && replaces.parameter("from-tag").equals(Optional.of(remoteTag));
  }

  long nextSequence() {
    return ++localSequence;
  }

  String key() {
    return key(callId, localTag);
  }

  static String key(String callId, String localTag) {
    return callId + " " + localTag;
  }

  /** Learns from a 2xx or a reliable 1xx to INVITE, UPDATE or SUBSCRIBE (12.1.2). */
  void confirm(SipMessage response) {
    if (remoteTag.isEmpty()) {
      remoteTag = response.tag("To");
      List<String> recorded = new ArrayList<>(response.list("Record-Route"));
      Collections.reverse(recorded);
      routes = recorded;
    }
    refreshTarget(response);
  }

  /**
   * Learns from the peer's request, which creates the dialog when it is an INVITE or a NOTIFY that
   * beat its 200. False when it is out of order (12.2.2).
   */
  boolean receive(SipMessage request) {
    if (request.sequence() < remoteSequence) {
      return false;
    }
    remoteSequence = request.sequence();
    if (remoteTag.isEmpty()) {
      remoteTag = request.tag("From");
      routes = request.list("Record-Route");
    }
    refreshTarget(request);
    return true;
  }

  private void refreshTarget(SipMessage message) {
    message.value("Contact").ifPresent(contact -> target = contact.value());
  }
}
