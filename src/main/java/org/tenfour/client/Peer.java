package org.tenfour.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/** The other user of a private call, and that call's emergency (TS 29.379 11.1.1.1, 6.4.2). */
final class Peer implements Counterpart {
  private static final String PRIVATE = "private";
  private static final String FIRST_TO_ANSWER = "first-to-answer";

  private final SipCall.Context context;
  private final String sessionType;
  private final McpttInfo invitation;
  private final boolean floorControl;
  private @Nullable PrivateCallOptions options;
  private @Nullable Call call;
  private volatile Optional<McpttId> user;
  private volatile Urgency urgency = Urgency.NORMAL;
  private boolean ownEmergency;
  private boolean ownAlert;
  private boolean answeredBefore;
  private Optional<String> replaces = Optional.empty();

  private Peer(
      SipCall.Context context,
      String sessionType,
      Optional<McpttId> user,
      McpttInfo invitation,
      boolean floorControl) {
    this.context = context;
    this.sessionType = sessionType;
    this.user = user;
    this.invitation = invitation;
    this.floorControl = floorControl;
  }

  static Peer called(SipCall.Context context, PrivateCallOptions options) {
    boolean known = !options.toAlias() && !options.firstToAnswer();
    Peer peer =
        new Peer(
            context,
            options
                .info()
                .get(McpttParam.SESSION_TYPE)
                .orElse(options.firstToAnswer() ? FIRST_TO_ANSWER : PRIVATE),
            known ? Optional.of(options.targets().get(0)) : Optional.empty(),
            McpttInfo.EMPTY,
            options.floorControl());
    peer.options = options;
    return peer;
  }

  static Peer calling(SipCall.Context context, McpttInfo invitation, boolean floorControl) {
    return new Peer(
        context,
        typeOf(invitation),
        invitation.get(McpttParam.CALLING_USER_ID),
        invitation,
        floorControl);
  }

  static boolean isPrivate(McpttInfo invitation) {
    return Set.of(PRIVATE, FIRST_TO_ANSWER).contains(typeOf(invitation));
  }

  /**
   * The user's answer to that call stands, unless this one has an open microphone and that had not.
   */
  void takeOverFrom(DirectCall replaced) {
    answeredBefore = floorControl || !replaced.hasFloorControl();
  }

  void belongTo(Call owner) {
    call = owner;
  }

  Optional<McpttId> user() {
    return user;
  }

  McpttInfo invitation() {
    return invitation;
  }

  /** Of a call that the user made. */
  Optional<PrivateCallOptions> options() {
    return Optional.ofNullable(options);
  }

  /** How the other user has named its dialog, once a transfer was announced. */
  Optional<String> replaces() {
    return replaces;
  }

  boolean isFirstToAnswer() {
    return sessionType.equals(FIRST_TO_ANSWER);
  }

  @Override
  public String name() {
    return user.map(List::of).orElse(options == null ? List.of() : options.targets()).stream()
        .map(McpttId::toString)
        .reduce((one, other) -> one + ", " + other)
        .orElse("an unnamed user");
  }

  /** A Connect says neither that it rings nor what a service has to say. */
  @Override
  public Optional<String> referTo() {
    return options()
        .filter(
            asked ->
                asked.commencement() != Commencement.MANUAL
                    && asked.headers().isEmpty()
                    && asked.info().equals(McpttInfo.EMPTY))
        .flatMap(asked -> user)
        .map(McpttId::uri);
  }

  @Override
  public Urgency urgency() {
    return urgency;
  }

  @Override
  public McpttInfo addressing(McpttInfo indications) {
    return context.speaker().signed(indications).with(McpttParam.SESSION_TYPE, sessionType);
  }

  @Override
  public McpttInfo opening(McpttInfo info) {
    PrivateCallOptions asked = Objects.requireNonNull(options);
    return (asked.toAlias() ? info.with(McpttParam.CALL_TO_FUNCTIONAL_ALIAS, true) : info)
        .and(asked.info());
  }

  @Override
  public SipMessage opening(SipMessage invite, List<Part> parts) {
    PrivateCallOptions asked = Objects.requireNonNull(options);
    SipMessage request = asked.commencement().ask(invite);
    for (Map.Entry<String, String> header : asked.headers().entrySet()) {
      request = request.with(header.getKey(), header.getValue());
    }
    List<Part> all = new ArrayList<>(parts);
    all.add(new ResourceLists(asked.targets()).toPart());
    return Line.with(request, all);
  }

  @Override
  public boolean offersFloorControl() {
    return floorControl;
  }

  /** The server answers a call to an alias by naming a holder, with 300 or 380 by its release. */
  @Override
  public boolean redirect(SipMessage refusal) {
    if (options == null || !options.toAlias() || refusal.status() / 100 != 3) {
      return false;
    }
    Optional<McpttId> holder = read(refusal, McpttInfo::requestedUser);
    if (holder.isPresent()) {
      options = options.resolvedTo(holder.get());
      user = holder;
    }
    return holder.isPresent();
  }

  @Override
  public void answered(SipMessage ok) {
    replaces = read(ok, info -> info.get(McpttParam.REPLACES));
    user = read(ok, info -> info.get(McpttParam.CALLED_PARTY_ID)).or(() -> user);
  }

  @Override
  public boolean rings(SipMessage invite, boolean manualAnswer) {
    if (answeredBefore) {
      return false;
    }
    return isFirstToAnswer()
        || Line.says(invite, "Priv-Answer-Mode", "Manual")
        || (!Line.says(invite, "Priv-Answer-Mode", "Auto")
            && Counterpart.super.rings(invite, manualAnswer));
  }

  @Override
  public void notified(McpttInfo info, Optional<LocationPoint> location) {
    follow(info, info.get(McpttParam.CALLING_USER_ID).or(() -> user), location);
  }

  @Override
  public List<String> accepted(McpttInfo asked, McpttInfo said, Optional<LocationPoint> location) {
    Verdict verdict = Verdict.on(asked, said);
    ownEmergency |= verdict.granted().is(McpttParam.EMERGENCY_IND);
    ownAlert |= verdict.granted().is(McpttParam.ALERT_IND);
    follow(verdict.granted(), Optional.of(context.line().options().id()), location);
    return verdict.refused();
  }

  @Override
  public void learn(Urgency state) {
    enter(state == Urgency.EMERGENCY, Optional.empty());
  }

  @Override
  public String farewell() {
    return "ended by the other side";
  }

  @Override
  public void ended() {
    context.emergencies().inPrivateCall(this, false);
  }

  private void follow(McpttInfo info, Optional<McpttId> by, Optional<LocationPoint> location) {
    Optional<McpttId> originator = info.get(McpttParam.ORIGINATED_BY);
    // Beside a new emergency, "false" says only that no alert comes with it.
    boolean cancelled =
        info.isFalse(McpttParam.ALERT_IND)
            && (!info.is(McpttParam.EMERGENCY_IND) || originator.isPresent());
    Optional<McpttId> whose = cancelled ? originator.or(() -> by) : by;
    if (cancelled && whose.equals(Optional.of(context.line().options().id()))) {
      ownAlert = false;
    }
    enter(info.get(McpttParam.EMERGENCY_IND).orElse(urgency == Urgency.EMERGENCY), by);
    if (cancelled || info.is(McpttParam.ALERT_IND)) {
      context
          .line()
          .events()
          .accept(
              new ClientEvent.PrivateAlertChanged(
                  call(), !cancelled, whose, cancelled ? Optional.empty() : location));
    }
  }

  private void enter(boolean emergency, Optional<McpttId> by) {
    ownEmergency &= emergency;
    context
        .emergencies()
        .inPrivateCall(this, (ownEmergency || ownAlert) && !call().ended().isDone());
    if (emergency != (urgency == Urgency.EMERGENCY)) {
      urgency = emergency ? Urgency.EMERGENCY : Urgency.NORMAL;
      context
          .line()
          .events()
          .accept(new ClientEvent.PrivateEmergencyChanged(call(), emergency, by));
    }
  }

  private Call call() {
    return Objects.requireNonNull(call);
  }

  private static String typeOf(McpttInfo invitation) {
    return invitation.get(McpttParam.SESSION_TYPE).orElse("").toLowerCase(Locale.ROOT);
  }

  private static <T> Optional<T> read(
      SipMessage response, Function<McpttInfo, Optional<T>> element) {
    try {
      return McpttInfo.in(Line.body(response)).flatMap(element);
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }
}
