package org.tenfour.radio.usrp;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.RadioLink;
import org.tenfour.directory.UsrpGateway;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.LinkListener;
import org.tenfour.radio.link.LinkType;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.PeerSocket;
import org.tenfour.radio.link.Talker;
import org.tenfour.radio.link.UnitLink;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.radio.Usrp;

/** One audio path with a PTT flag, and metadata that names the talker before its first frame. */
final class UsrpLink implements UnitLink {
  /** When the end was lost, voice after so long a pause is another's, whom nothing has named. */
  private static final long FORGET_NANOS = Duration.ofSeconds(1).toNanos();

  /** Metadata waits longer, since a gateway may send it as soon as a channel is granted. */
  private static final long NAMED_NANOS = Duration.ofSeconds(5).toNanos();

  /** For so long after its last frame, the IWF takes a transmission to go on. */
  private static final long TALKING_NANOS = Duration.ofMillis(300).toNanos();

  private final LinkType.Context context;
  private final LinkListener iwf;
  private final PeerSocket socket;
  private final boolean carriesPrivateCalls;
  private final PrivateBursts privately;
  private @Nullable Origin origin;

  /** A private transmission has paused without an end. */
  private boolean suspect;

  private boolean talking;
  private long heardAt;
  private int counter;

  UsrpLink(LinkType.Context context, UsrpGateway gateway) {
    this.context = context;
    iwf = context.iwf();
    carriesPrivateCalls = gateway.privateCalls();
    privately = new PrivateBursts(context, carriesPrivateCalls);
    socket = new PeerSocket(context, gateway.ends(), this::receive);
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
    send(new Usrp.Metadata(talker.unit(), talkgroup, false, talker.name()));
  }

  @Override
  public void speech(Talkgroup talkgroup, short[] frame) {
    send(new Usrp.Voice(talkgroup, frame));
  }

  @Override
  public void end(Talkgroup talkgroup) {
    send(new Usrp.End());
  }

  @Override
  public boolean carriesPrivateCalls() {
    return carriesPrivateCalls;
  }

  @Override
  public void begin(UnitId radio, Talker talker, Urgency urgency) {
    send(new Usrp.Metadata(talker.unit(), new Talkgroup(radio.number()), true, talker.name()));
  }

  @Override
  public void speech(UnitId radio, short[] frame) {
    send(new Usrp.Voice(Talkgroup.UNNAMED, frame));
  }

  @Override
  public void end(UnitId radio) {
    send(new Usrp.End());
  }

  @Override
  public void close() {
    socket.close();
  }

  private void send(Usrp packet) {
    socket.send(packet.write(counter++));
  }

  private void receive(ByteBuffer datagram) {
    Usrp packet = Usrp.read(datagram);
    long quiet = context.clock().nanos() - heardAt;
    if (quiet > (talking || privately.isTalking() ? FORGET_NANOS : NAMED_NANOS)) {
      suspect |= privately.isOn();
      privately.stop();
      forget();
    }
    if (packet instanceof Usrp.Voice voice && voice.samples().length > 0) {
      voice(voice);
    } else if (packet instanceof Usrp.Metadata metadata && metadata.privateCall()) {
      unkey();
      privately.name(metadata);
      heardAt = context.clock().nanos();
    } else if (packet instanceof Usrp.Metadata metadata) {
      privately.stop();
      suspect = false;
      name(metadata, talking && origin != null && quiet < TALKING_NANOS);
    } else if (packet instanceof Usrp.End && talking) {
      suspect = false;
      unkey();
    } else if (packet instanceof Usrp.End) {
      suspect = false;
      privately.end();
    }
  }

  private void voice(Usrp.Voice voice) {
    heardAt = context.clock().nanos();
    if (privately.isOn()) {
      privately.speech(voice.samples());
      return;
    }
    if (origin == null && (carriesPrivateCalls || suspect)) {
      // Its metadata may have been lost, and have said that it is private.
      if (!talking) {
        iwf.count(Fault.UNKNOWN_TALKGROUP);
      }
    } else if (origin == null) {
      // The header's talkgroup is a hint that some senders leave stale.
      origin =
          isKnown(voice.talkgroup())
              ? new Origin(voice.talkgroup(), Optional.empty())
              : Origin.UNKNOWN;
    }
    talking = true;
    if (origin != null) {
      iwf.speech(origin, voice.samples());
    }
  }

  private void name(Usrp.Metadata metadata, boolean midBurst) {
    Origin named = new Origin(metadata.talkgroup(), metadata.unit());
    if (talking && (named.equals(origin) || (midBurst && saysNothingNew(named)))) {
      return;
    }
    boolean knownGroup = isKnown(named.talkgroup());
    if (midBurst
        && !(knownGroup
            && named.unit().filter(context.config().units()::containsKey).isPresent())) {
      iwf.count(knownGroup ? Fault.UNKNOWN_UNIT : Fault.UNKNOWN_TALKGROUP);
      return;
    }
    unkey();
    origin = named;
    heardAt = context.clock().nanos();
  }

  private boolean saysNothingNew(Origin named) {
    return origin != null
        && (named.unit().isEmpty() || named.unit().equals(origin.unit()))
        && (named.talkgroup().equals(Talkgroup.UNNAMED)
            || named.talkgroup().equals(origin.talkgroup()));
  }

  private boolean isKnown(Talkgroup talkgroup) {
    return talkgroup.equals(Talkgroup.UNNAMED)
        || context.config().talkgroups().stream()
            .map(RadioLink.Channel::talkgroup)
            .anyMatch(listed -> listed.equals(talkgroup) || listed.equals(Talkgroup.UNNAMED));
  }

  private void unkey() {
    if (talking && origin != null) {
      iwf.unkeyed(origin);
    }
    forget();
  }

  private void forget() {
    origin = null;
    talking = false;
  }
}
