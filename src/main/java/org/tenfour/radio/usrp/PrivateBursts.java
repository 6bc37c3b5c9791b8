package org.tenfour.radio.usrp;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.LinkType;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.radio.Usrp;

/** Keeps a gateway's private transmissions apart from the rest. */
final class PrivateBursts {

  private final LinkType.Context context;
  private final boolean carried;
  private Usrp.@Nullable Metadata current;
  private boolean talking;

  PrivateBursts(LinkType.Context context, boolean carried) {
    this.context = context;
    this.carried = carried;
  }

  boolean isOn() {
    return current != null;
  }

  boolean isTalking() {
    return talking;
  }

  void name(Usrp.Metadata metadata) {
    if (current == null
        || !current.unit().equals(metadata.unit())
        || !current.talkgroup().equals(metadata.talkgroup())) {
      stop();
      current = metadata;
      if (radio().isEmpty()) {
        context.iwf().count(carried ? Fault.UNKNOWN_UNIT : Fault.UNKNOWN_TALKGROUP);
      }
    }
  }

  void speech(short[] samples) {
    talking = true;
    Optional<UnitId> to = UnitId.of(Objects.requireNonNull(current).talkgroup().number());
    radio().ifPresent(radio -> context.iwf().privateCalls().speech(radio, to, samples));
  }

  /** An end before any voice is that of the transmission before. */
  void end() {
    if (talking) {
      stop();
    }
  }

  void stop() {
    if (talking) {
      radio().ifPresent(context.iwf().privateCalls()::unkeyed);
    }
    current = null;
    talking = false;
  }

  private Optional<UnitId> radio() {
    return Optional.ofNullable(current)
        .flatMap(Usrp.Metadata::unit)
        .filter(unit -> carried && context.config().units().containsKey(unit));
  }
}
