package org.tenfour.client;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** A prearranged or a chat group call. */
final class GroupCall extends SipCall {
  private record Group(Context context, GroupId id, boolean chat) implements Counterpart {
    @Override
    public String name() {
      return id.toString();
    }

    @Override
    public Optional<String> referTo() {
      return Optional.of(id.uri());
    }

    @Override
    public Urgency urgency() {
      return context.emergencies().of(id);
    }

    @Override
    public McpttInfo addressing(McpttInfo indications) {
      return context
          .speaker()
          .addressing(id, indications)
          .with(McpttParam.SESSION_TYPE, chat ? "chat" : "prearranged");
    }

    @Override
    public void notified(McpttInfo info, Optional<LocationPoint> location) {
      context.emergencies().notified(id, info, location);
    }

    @Override
    public List<String> accepted(
        McpttInfo asked, McpttInfo verdict, Optional<LocationPoint> location) {
      return context.emergencies().accepted(id, asked, verdict, location);
    }

    @Override
    public void learn(Urgency urgency) {
      context.emergencies().learn(id, urgency);
    }
  }

  private final GroupId group;
  private final CallOptions options;

  GroupCall(Context context, GroupId group, CallOptions options) {
    super(context, new Group(context, group, options.chat()));
    this.group = group;
    this.options = options;
  }

  @Override
  public GroupId group() {
    return group;
  }

  @Override
  public boolean isChat() {
    return options.chat();
  }

  @Override
  public boolean isBroadcast() {
    return options.broadcast();
  }

  @Override
  public CompletableFuture<Void> upgradeToImminentPeril() {
    return upgrade(Urgency.IMMINENT_PERIL, false);
  }

  /** A re-INVITE cancels an alert only along with an emergency. */
  @Override
  public CompletableFuture<Void> cancel(Cancellation what) {
    return whenEstablished(
        leg ->
            what.state() == Urgency.NORMAL
                ? context.alerts().cancel(group, what)
                : priority.cancel(leg.session(), leg.media(), what));
  }

  @Override
  public CompletableFuture<Void> watchParticipants() {
    return whenEstablished(leg -> context.watches().participants(this));
  }
}
