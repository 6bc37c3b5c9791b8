package org.tenfour.client;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.client.sip.Dialog;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.SipMessage;

/** One piece of state that the client has published, and its entity tag (RFC 3903 4). */
final class Publication {
  private final Line line;
  private final String event;
  private final String what;
  private Optional<String> tag = Optional.empty();

  Publication(Line line, String event, String what) {
    this.line = line;
    this.event = event;
    this.what = what;
  }

  boolean exists() {
    return tag.isPresent();
  }

  CompletableFuture<Void> publish(Part... parts) {
    return send(Line.FOR_EVER, parts);
  }

  CompletableFuture<Void> remove(Part... parts) {
    return send("0", parts);
  }

  private CompletableFuture<Void> send(String expires, Part... parts) {
    Dialog dialog = line.dialog();
    SipMessage request =
        line.request(dialog, "PUBLISH").with("Event", event).with("Expires", expires);
    Optional<String> sentTag = tag;
    if (sentTag.isPresent()) {
      request = request.with("SIP-If-Match", sentTag.get());
    }
    return line.agent()
        .send(dialog, parts.length == 0 ? request : Line.with(request, parts))
        .answer()
        .thenCompose(
            response -> {
              if (response.status() == 412 && sentTag.isPresent() && parts.length > 0) {
                tag = Optional.empty();
                return send(expires, parts);
              }
              RequestRefusedException.check(what, response);
              tag = expires.equals("0") ? Optional.empty() : response.header("SIP-ETag");
              return Futures.done();
            });
  }
}
