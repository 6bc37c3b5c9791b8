package org.tenfour.sip.event;

import java.util.concurrent.CompletionStage;
import javax.servlet.sip.URI;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.sip.support.Sender;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;

/** What one value of the Event header means. Both procedures refuse by throwing. */
interface EventPackage {
  String name();

  /** Whether a Request-URI names something of this package's own, rather than the server. */
  default boolean owns(URI target) {
    return false;
  }

  CompletionStage<Published> publish(Sender sender, Publish request, McpttInfo info, Body body);

  Watch subscribe(Subscribe request);
}
