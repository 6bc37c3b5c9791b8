package org.tenfour.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.AmbientListening;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.ResourceLists;

/** The other user of an ambient listening call (TS 24.379 11.1.6.2.1). It has no emergency. */
final class Ambience implements Counterpart {
  private final Speaker speaker;
  private final Optional<McpttId> user;
  private final AmbientListening type;
  private final boolean listening;
  private volatile boolean releasable = true;

  Ambience(Speaker speaker, Optional<McpttId> user, AmbientListening type, boolean caller) {
    this.speaker = speaker;
    this.user = user;
    this.type = type;
    listening = caller == type.callerListens();
  }

  Optional<McpttId> user() {
    return user;
  }

  boolean isListening() {
    return listening;
  }

  boolean isReleasable() {
    return releasable;
  }

  @Override
  public String name() {
    return user.map(McpttId::toString).orElse("an unnamed user");
  }

  @Override
  public Optional<String> referTo() {
    return user.map(McpttId::uri);
  }

  @Override
  public Urgency urgency() {
    return Urgency.NORMAL;
  }

  @Override
  public McpttInfo addressing(McpttInfo indications) {
    return speaker.signed(type.toInfo());
  }

  @Override
  public SipMessage opening(SipMessage invite, List<Part> parts) {
    List<Part> all = new ArrayList<>(parts);
    all.add(ResourceLists.of(user.orElseThrow()).toPart());
    return Line.with(Commencement.FORCED.ask(invite), all);
  }

  /** The implicit request is for the listened-to side, whichever side makes it. */
  @Override
  public boolean beginsWithFloor(boolean pressed) {
    return !listening;
  }

  /** Takes the server's 200, or its INVITE. */
  @Override
  public void answered(SipMessage message) {
    releasable =
        message.lines("Feature-Caps").stream()
            .anyMatch(caps -> caps.toLowerCase(Locale.ROOT).contains(AmbientListening.RELEASE));
  }

  @Override
  public boolean rings(SipMessage invite, boolean manualAnswer) {
    return false;
  }

  @Override
  public void notified(McpttInfo info, Optional<LocationPoint> location) {}

  @Override
  public List<String> accepted(
      McpttInfo asked, McpttInfo verdict, Optional<LocationPoint> location) {
    return List.of();
  }

  @Override
  public void learn(Urgency urgency) {}
}
