package org.tenfour.sip.event;

import org.jspecify.annotations.Nullable;
import org.tenfour.wire.mime.Part;

/** What a subscription looks at. */
record Watch(Topic topic, Document document) {
  /** The state of one user or group in one event package. */
  record Topic(String event, String resource) {}

  /** Makes the body of a NOTIFY. It refuses by throwing, once the subscriber may no longer look. */
  interface Document {
    /** The cause is the p-id of the PUBLISH that made the change, if there is one. */
    Part now(@Nullable String cause);
  }
}
