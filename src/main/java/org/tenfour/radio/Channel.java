package org.tenfour.radio;

import java.util.Optional;
import org.tenfour.audio.AmrWb;
import org.tenfour.directory.RadioLink;
import org.tenfour.directory.RadioTuning;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.Signal;
import org.tenfour.radio.voice.AudioPath;
import org.tenfour.radio.voice.Burst;
import org.tenfour.radio.voice.Playout;
import org.tenfour.radio.voice.Squelch;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.rtp.AmrPayload;
import org.tenfour.wire.rtp.RtpView;

/** One talkgroup of a link, joined to its group. */
final class Channel implements GroupLegs.Ear {
  final RadioLink.Channel config;
  final Squelch squelch;
  final GroupNews news;
  final GroupLegs legs;
  final PriorityRequests priority;

  private final Post post;
  private final PriorityStates states = new PriorityStates();
  private final Playout playout;
  private final Spokesman spokesman;

  Channel(Post post, RadioLink.Channel config, AudioPath path) {
    this.post = post;
    this.config = config;
    RadioTuning tuning = post.config().tuning();
    news = new GroupNews(post, config.talkgroup(), states);
    legs = new GroupLegs(post, config, states, news, this);
    priority = new PriorityRequests(post, config.group(), states, news, legs);
    spokesman = new Spokesman(post, new GroupVenue(post, config.group(), states, legs, priority));
    squelch = new Squelch(post.clock(), tuning, path, post.faults(), this::heard);
    playout =
        new Playout(
            post.clock(),
            AmrWb.best(),
            tuning,
            config.talkgroup(),
            path,
            post.faults(),
            new Playout.Turn(post.shown(Optional.empty()), Urgency.NORMAL, true, false));
  }

  /** With this talkgroup's number, where the gateway gave none. */
  Origin named(Origin origin) {
    return new Origin(config.talkgroup(), origin.unit());
  }

  void linkIs(boolean up) {
    if (up) {
      news.recall(config.group());
      news.repeat();
    } else {
      spokesman.stop();
      squelch.stop();
    }
    legs.linkIs(up);
    if (!up) {
      playout.stop();
    }
  }

  @Override
  public void callChanged(boolean entered) {
    playout.idle();
    post.gateway().accept(new Signal.InCall(config.talkgroup(), entered));
  }

  @Override
  public void floor(FloorMessage message) {
    FloorIndicator bits = message.get(FloorField.INDICATOR).orElse(FloorIndicator.NORMAL);
    if (message.type() == FloorMessageType.TAKEN) {
      Optional<McpttId> user = talkerIn(message);
      playout.taken(
          new Playout.Turn(
              post.shown(user), states.group(), !post.isHandset(user), LegFloor.isShared(message)));
    } else if (message.type() == FloorMessageType.IDLE && !bits.has(FloorIndicator.DUAL_FLOOR)) {
      playout.idle();
      spokesman.floorIsFree();
    } else if (message.type() == FloorMessageType.GRANTED && !LegFloor.isShared(message)) {
      playout.idle();
    }
  }

  @Override
  public void voice(RtpView rtp, boolean octetAligned) {
    playout.voice(
        rtp.ssrc(), rtp.sequence(), rtp.timestamp(), AmrPayload.unpack(rtp, octetAligned));
  }

  private void heard(Burst burst) {
    if (burst
        .origin()
        .unit()
        .filter(unit -> !post.config().units().containsKey(unit))
        .isPresent()) {
      post.faults().accept(Fault.UNKNOWN_UNIT);
    }
    spokesman.add(burst);
  }

  private static Optional<McpttId> talkerIn(FloorMessage taken) {
    try {
      return taken.get(FloorField.GRANTED_PARTY).map(McpttId::new);
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }
}
