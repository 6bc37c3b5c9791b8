package org.tenfour.radio;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Invitee;
import org.tenfour.directory.RadioLink;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.PrivateListener;
import org.tenfour.radio.link.PrivateSignal;
import org.tenfour.radio.link.Talker;
import org.tenfour.radio.link.UnitLink;
import org.tenfour.radio.link.UnitRequest;
import org.tenfour.radio.voice.AudioPath;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.UnitId;

/** The private calls of one link's radios (TS 29.379 chapter 11): at most one each. */
final class PrivateLines implements PrivateListener {
  private final Post post;
  private final Map<UnitId, PrivateLine> lines = new HashMap<>();
  private final Map<UnitId, PrivateStates> states = new HashMap<>();
  private @Nullable Link link;
  private @Nullable AudioPath shared;
  private boolean up;

  PrivateLines(Post post) {
    this.post = post;
  }

  void open(Link opened, AudioPath onePath) {
    link = opened;
    shared = onePath;
  }

  void linkIs(boolean nowUp) {
    up = nowUp;
    if (!up) {
      List.copyOf(lines.values()).forEach(PrivateLine::close);
      lines.clear();
    }
  }

  /** From any thread. Each refuses with its cause when it is invited, if it must. */
  Stream<Invitee> reach(McpttId user) {
    return post.config().units().entrySet().stream()
        .filter(entry -> entry.getValue().id().equals(user))
        .map(entry -> new RadioLeg(post, user, new PrivateLine(post, this, entry.getKey())));
  }

  @Override
  public void keyed(UnitId radio, Urgency urgency) {
    if (isListed(radio)) {
      lineOf(radio).voice().keyed(urgency);
    } else {
      post.faults().accept(Fault.UNKNOWN_UNIT);
      post.gateway().accept(new PrivateSignal.Unheard(radio, notListed(radio).warning()));
    }
  }

  @Override
  public void speech(UnitId radio, short[] samples) {
    if (isListed(radio)) {
      lineOf(radio).speech(samples);
    }
  }

  @Override
  public void speech(UnitId radio, Optional<UnitId> to, short[] samples) {
    // The radio system carries a call between two of its own radios itself.
    boolean own =
        to.filter(post.config().units()::containsKey)
            .filter(unit -> !post.config().handsets().containsKey(unit))
            .isPresent();
    if (!isListed(radio) || own) {
      return;
    }
    if (!lineOf(radio).leadsTo(to)) {
      if (lineOf(radio).urgency() == Urgency.EMERGENCY) {
        // It may be the rest of a transmission whose call the emergency has ended.
        return;
      }
      replace(radio, new PrivateLine(post, this, radio)).aimAt(to);
    }
    lineOf(radio).speech(samples);
  }

  @Override
  public void unkeyed(UnitId radio) {
    Optional.ofNullable(lines.get(radio)).ifPresent(line -> line.voice().unkeyed());
  }

  @Override
  public CompletionStage<Void> asked(UnitId radio, UnitRequest request) {
    if (!isListed(radio)) {
      post.faults().accept(Fault.UNKNOWN_UNIT);
      throw notListed(radio).exception();
    }
    PrivateLine line = lineOf(radio);
    if (request instanceof UnitRequest.Dial dial) {
      McpttId called = dial.user().orElseGet(() -> calledBy(dial.number()));
      PrivateLine fresh = new PrivateLine(post, this, radio);
      take(radio, fresh, dial.emergency());
      return fresh.dial(called, dial);
    }
    if (request instanceof UnitRequest.Upgrade upgrade) {
      return line.upgrade(upgrade.alert());
    }
    if (request instanceof UnitRequest.Cancel cancel) {
      return line.cancel(cancel.alert());
    }
    if (request instanceof UnitRequest.Answer) {
      line.answer();
    } else {
      line.hangUp();
    }
    return CompletableFuture.completedFuture(null);
  }

  void requireCarried() {
    if (!(link instanceof UnitLink units)) {
      throw new Refusal(480, "the radio's link cannot address one radio").exception();
    }
    if (!up) {
      throw new Refusal(480, "the radio link is down").exception();
    }
    if (!units.carriesPrivateCalls()) {
      throw new Refusal(480, "the radio's link has not turned private calls on").exception();
    }
  }

  /** Gives the radio to the line of a new call, or refuses. An emergency ends an ordinary call. */
  void take(UnitId radio, PrivateLine line, boolean emergency) {
    if (!lineOf(radio).isBusy()) {
      requireRoom(emergency);
    } else if (!emergency || statesOf(radio).resourcePriority() == Urgency.EMERGENCY) {
      throw new Refusal(486, "the radio is in a private call").exception();
    }
    replace(radio, line);
  }

  void requireRoom(boolean emergency) {
    if (!emergency && lines.values().stream().filter(PrivateLine::isBusy).count() >= MAX_CALLS) {
      throw new Refusal(486, "the radio link has " + MAX_CALLS + " private calls").exception();
    }
  }

  PrivateStates statesOf(UnitId radio) {
    return states.computeIfAbsent(radio, first -> new PrivateStates());
  }

  AudioPath newPath() {
    Link open = Objects.requireNonNull(link);
    return open.hasOnePath() ? Objects.requireNonNull(shared) : new AudioPath(open, post.clock());
  }

  /** Whom a radio calls with this number. Refuses if that is nobody. */
  McpttId calledBy(Optional<UnitId> number) {
    return number
        .flatMap(this::ownerOf)
        .orElseThrow(
            () ->
                new Refusal(
                        404, "no one user has the number " + number.map(UnitId::number).orElse(0))
                    .exception());
  }

  Optional<McpttId> ownerOf(UnitId number) {
    RadioLink config = post.config();
    RadioLink.Named own = config.handsets().getOrDefault(number, config.units().get(number));
    if (own != null) {
      return Optional.of(own.id());
    }
    List<McpttId> others =
        post.roles().directory.view().radioLinks().stream()
            .flatMap(other -> Stream.ofNullable(other.units().get(number)))
            .map(RadioLink.Named::id)
            .distinct()
            .toList();
    return others.size() == 1 ? Optional.of(others.get(0)) : Optional.empty();
  }

  /** A radio replies to the number that it is shown, which must not be somebody else's here. */
  Talker shown(Optional<McpttId> user) {
    Talker talker = post.shown(user);
    return talker.unit().flatMap(this::ownerOf).equals(user)
        ? talker
        : new Talker(user, post.config().unit(), talker.name());
  }

  private boolean isListed(UnitId radio) {
    return up && post.config().units().containsKey(radio);
  }

  private static Refusal notListed(UnitId radio) {
    return new Refusal(403, "unit " + radio + " is not among the link's units");
  }

  private PrivateLine lineOf(UnitId radio) {
    return lines.computeIfAbsent(radio, idle -> new PrivateLine(post, this, radio));
  }

  private PrivateLine replace(UnitId radio, PrivateLine line) {
    Optional.ofNullable(lines.put(radio, line)).ifPresent(PrivateLine::close);
    return line;
  }
}
