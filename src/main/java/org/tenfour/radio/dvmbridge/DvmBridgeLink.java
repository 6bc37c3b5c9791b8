package org.tenfour.radio.dvmbridge;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.tenfour.directory.DvmBridgeGateway;
import org.tenfour.directory.RadioLink;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.LinkListener;
import org.tenfour.radio.link.LinkType;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.PeerSocket;
import org.tenfour.radio.link.Talker;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.radio.DvmAudio;

/** One talkgroup, whose every frame names its talker. Nothing marks a start or an end. */
final class DvmBridgeLink implements Link {
  private final LinkListener iwf;
  private final PeerSocket socket;
  private final Talkgroup served;
  private Optional<UnitId> lastHeard = Optional.empty();
  private Optional<UnitId> shown = Optional.empty();

  DvmBridgeLink(LinkType.Context context, DvmBridgeGateway gateway) {
    iwf = context.iwf();
    socket = new PeerSocket(context, gateway.ends(), this::receive);
    served =
        context.config().talkgroups().stream()
            .map(RadioLink.Channel::talkgroup)
            .findFirst()
            .orElse(Talkgroup.UNNAMED);
  }

  Link open() {
    socket.open();
    return this;
  }

  @Override
  public boolean hasOnePath() {
    return true;
  }

  @Override
  public void begin(Talkgroup talkgroup, Talker talker, Urgency urgency) {
    shown = talker.unit();
  }

  @Override
  public void speech(Talkgroup talkgroup, short[] frame) {
    socket.send(new DvmAudio(talkgroup, shown, frame).write());
  }

  @Override
  public void end(Talkgroup talkgroup) {
    // The bridge unkeys when frames stop coming.
  }

  @Override
  public void close() {
    socket.close();
  }

  private void receive(ByteBuffer datagram) {
    DvmAudio audio = DvmAudio.read(datagram);
    Origin origin = new Origin(audio.talkgroup(), audio.unit());
    if (isServed(audio.talkgroup()) && !audio.unit().equals(lastHeard)) {
      // The radio system lets one talk at a time, so this is the next turn however soon it comes.
      lastHeard = audio.unit();
      iwf.keyed(origin, Urgency.NORMAL, false);
    }
    iwf.speech(origin, audio.samples());
  }

  private boolean isServed(Talkgroup talkgroup) {
    return talkgroup.equals(served)
        || talkgroup.equals(Talkgroup.UNNAMED)
        || served.equals(Talkgroup.UNNAMED);
  }
}
