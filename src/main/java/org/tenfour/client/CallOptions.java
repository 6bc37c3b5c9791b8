package org.tenfour.client;

import java.util.Optional;
import org.tenfour.floor.Urgency;

/**
 * What kind of call to make. Begin with {@link #PREARRANGED} or {@link #CHAT}.
 *
 * @param press whether the INVITE asks for the floor, which saves a round trip
 * @param alert whether an emergency call raises an alert too
 * @param session the identity of the call to rejoin
 */
public record CallOptions(
    boolean chat,
    boolean broadcast,
    boolean press,
    Urgency urgency,
    boolean alert,
    Optional<String> session) {

  public static final CallOptions PREARRANGED =
      new CallOptions(false, false, false, Urgency.NORMAL, false, Optional.empty());
  public static final CallOptions CHAT =
      new CallOptions(true, false, false, Urgency.NORMAL, false, Optional.empty());

  public CallOptions {
    if (alert && urgency != Urgency.EMERGENCY) {
      throw new IllegalArgumentException("only an emergency call carries an alert");
    }
    if (broadcast && chat) {
      throw new IllegalArgumentException("a broadcast needs a prearranged group");
    }
    if (session.isPresent() && !session.get().matches("(?i)sips?:[!-~&&[^<>\"]]{1,1000}")) {
      throw new IllegalArgumentException("a session identity is a sip: URI");
    }
  }

  public CallOptions pressing() {
    return new CallOptions(chat, broadcast, true, urgency, alert, session);
  }

  /** Only the caller talks, so this asks for the floor too. */
  public CallOptions broadcasting() {
    return new CallOptions(chat, true, true, urgency, alert, session);
  }

  public CallOptions emergency(boolean withAlert) {
    return new CallOptions(chat, broadcast, press, Urgency.EMERGENCY, withAlert, session);
  }

  public CallOptions imminentPeril() {
    return new CallOptions(chat, broadcast, press, Urgency.IMMINENT_PERIL, false, session);
  }

  /** Enters the call with this {@link Call#session}, and starts no other if that one is over. */
  public CallOptions rejoining(String identity) {
    return new CallOptions(chat, broadcast, press, urgency, alert, Optional.of(identity));
  }
}
