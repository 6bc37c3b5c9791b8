package org.tenfour.sip.call;

import java.util.Collections;
import java.util.List;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.call.Notice;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.FloorRequestInfo;

/** INFO in a call (RFC 6086; TS 29.379 6.6.3.1.11 and 6.6.4.1.3). */
final class InfoRequests {
  static final String MCPTT_INFO = "g.3gpp.mcptt-info";
  static final String FLOOR_REQUEST = "g.3gpp.mcptt-floor-request";

  private InfoRequests() {}

  /** False when the other side cannot be reached. */
  static boolean send(Dialog dialog, Notice notice) {
    SipServletRequest info = dialog.request("INFO");
    boolean floor = notice.attachments().stream().anyMatch(InfoRequests::isFloorRequest);
    info.setHeader("Info-Package", floor ? FLOOR_REQUEST : MCPTT_INFO);
    Headers.setBody(info, notice.body());
    info.setHeader("Content-Disposition", "Info-Package");
    return dialog.send(info);
  }

  static Notice read(SipServletRequest info) {
    if (Collections.disjoint(
        Headers.tokens(info, "Info-Package"), List.of(MCPTT_INFO, FLOOR_REQUEST))) {
      throw new Refusal(469, "the info package is not supported")
          .with("Recv-Info", MCPTT_INFO + ", " + FLOOR_REQUEST)
          .exception();
    }
    Body body = Headers.body(info);
    List<Part> requests = body.parts().stream().filter(InfoRequests::isFloorRequest).toList();
    requests.forEach(part -> FloorRequestInfo.read(part.bytes()));
    return new Notice(Headers.info(body), requests);
  }

  private static boolean isFloorRequest(Part part) {
    return part.mediaType().equals(FloorRequestInfo.MEDIA_TYPE);
  }
}
