package org.tenfour.radio.link;

import io.netty.channel.EventLoop;
import java.util.Optional;
import org.tenfour.directory.RadioLink;
import org.tenfour.time.Scheduler;

/** A bean that opens the links of one type. */
public interface LinkType {
  /**
   * What a link works with.
   *
   * @param clock real time; its tasks run on the loop
   */
  record Context(RadioLink config, EventLoop loop, Scheduler clock, LinkListener iwf) {}

  /**
   * Called on the loop, which it must not block. A link that cannot open keeps trying.
   *
   * @return empty when the gateway is of another type
   */
  Optional<Link> open(Context context);
}
