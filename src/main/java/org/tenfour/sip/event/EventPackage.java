package org.tenfour.sip.event;

import java.util.concurrent.CompletionStage;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.sip.support.Sender;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;

/** What one value of the Event header means. Both procedures refuse by throwing. */
interface EventPackage {
  String name();

  CompletionStage<Published> publish(Sender sender, Publish request, McpttInfo info, Body body);

  Watch subscribe(Sender sender, McpttInfo info, Body body);
}
