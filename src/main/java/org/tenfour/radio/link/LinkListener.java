package org.tenfour.radio.link;

import java.util.concurrent.CompletionStage;
import org.tenfour.floor.Urgency;

/** The interworking function, as a link sees it. It is called on the link's event loop alone. */
public interface LinkListener {
  /** A link reports this or {@link #down} soon after it opens, and again at each change. */
  void up();

  void down(String cause);

  /**
   * A radio asks to talk. Only a link that has more to say than {@link #speech} does need call it.
   */
  void keyed(Origin origin, Urgency urgency, boolean broadcast);

  /**
   * Any number of linear samples at 8 kHz. The first keys the radio, and 300 ms of none unkey it.
   */
  void speech(Origin origin, short[] samples);

  void unkeyed(Origin origin);

  /** Completes on the link's event loop, or fails with a RefusedException. */
  CompletionStage<Void> asked(Request request);

  PrivateListener privateCalls();

  void count(Fault fault);
}
