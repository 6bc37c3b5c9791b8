package org.tenfour.call;

import java.util.List;

/** The calls in progress, for whoever watches the server. */
public interface Calls {
  List<CallSummary> inProgress();
}
