package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.util.List;
import org.tenfour.media.socket.Endpoint;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorMessage;

/** What arrives on a call's floor ports. */
final class FloorReader implements Port.Reader {
  private final MediaMeters meters;

  FloorReader(MediaMeters meters) {
    this.meters = meters;
  }

  @Override
  public Fate read(Port port, Endpoint from, ByteBuffer datagram) {
    List<FloorMessage> messages;
    try {
      messages = KeepAlives.isOne(datagram) ? List.of() : FloorCodec.read(datagram);
    } catch (MalformedException e) {
      meters.dropped(port.routes().owner(from) == null ? Drop.STRANGER : Drop.MALFORMED);
      return Fate.SETTLED;
    }
    long ssrc = messages.isEmpty() ? KeepAlives.ssrc(datagram) : messages.get(0).ssrc();
    Route route = port.routes().claim(from, ssrc);
    if (route == null) {
      return Fate.UNCLAIMED;
    }
    route.end.floor(datagram, messages);
    return Fate.SETTLED;
  }
}
