package org.tenfour.client;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tenfour.wire.id.McpttId;

/** The call-backs that the user owes. They outlast a registration, and any thread may read them. */
final class CallBacks {
  private static final int MAX = 256;

  private final Map<McpttId, CallBack> owed = new LinkedHashMap<>();

  synchronized List<CallBack> all() {
    return List.copyOf(owed.values());
  }

  /** A call that the user makes to the requester fulfils the request. The oldest gives way. */
  synchronized void follow(ClientEvent event) {
    if (event instanceof ClientEvent.CallBackRequested asked) {
      owed.put(asked.request().by(), asked.request());
      if (owed.size() > MAX) {
        owed.remove(owed.keySet().iterator().next());
      }
    } else if (event instanceof ClientEvent.CallBackCancelled cancelled) {
      owed.remove(cancelled.by());
    } else if (event instanceof ClientEvent.CallEstablished up
        && up.call() instanceof DirectCall call
        && call.peer.options().isPresent()) {
      call.peer().ifPresent(owed::remove);
    }
  }
}
