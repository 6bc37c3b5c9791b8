package org.tenfour.radio;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.directory.Group;
import org.tenfour.directory.RadioLink;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.LinkListener;
import org.tenfour.radio.link.LinkType;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.PrivateListener;
import org.tenfour.radio.link.Request;
import org.tenfour.radio.link.Signal;
import org.tenfour.radio.voice.AudioPath;
import org.tenfour.refusal.Refusal;
import org.tenfour.time.LoopScheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.LocationReport;

/** One radio link while it runs: it sorts what the gateway says by talkgroup. */
@SuppressWarnings("FutureReturnValueIgnored") // what fails is tried again at the next review
final class Site implements LinkListener {
  private static final Logger LOG = LoggerFactory.getLogger(Site.class);

  /** A partner does not say when the link has become a member of one of its groups. */
  private static final Duration REVIEW = Duration.ofSeconds(30);

  /** A transmission to an unknown talkgroup counts once, not for each frame. */
  private static final long SAME_TRANSMISSION = Duration.ofMillis(300).toNanos();

  final Post post;
  final PrivateLines privateLines;

  /** Completes when the link has first been up or down, and has affiliated as far as it can. */
  final CompletableFuture<Void> started = new CompletableFuture<>();

  private final RadioAffiliations affiliations;
  private final Map<Fault, Long> faults = new EnumMap<>(Fault.class);
  private final Map<Talkgroup, Channel> channels = new LinkedHashMap<>();
  private @Nullable Link link;
  private Optional<String> down = Optional.of("starting");
  private Timer review = Timer.STOPPED;
  private long strayUntil;
  private boolean closed;

  Site(RadioLink config, Roles roles, EventLoop loop) {
    post = new Post(config, roles, loop, new LoopScheduler(loop), this::count, this::signal);
    privateLines = new PrivateLines(post);
    affiliations = new RadioAffiliations(post);
    strayUntil = post.clock().nanos();
  }

  /** The old site, if there is one, has been closed on the same loop. */
  void open(List<LinkType> types, @Nullable Site old) {
    RadioLink config = post.config();
    LinkType.Context context = new LinkType.Context(config, post.loop(), post.clock(), this);
    Link opened =
        types.stream().flatMap(type -> type.open(context).stream()).findFirst().orElseThrow();
    link = opened;
    AudioPath shared = new AudioPath(opened, post.clock());
    privateLines.open(opened, shared);
    for (RadioLink.Channel one : config.talkgroups()) {
      Channel channel =
          new Channel(
              post, one, opened.hasOnePath() ? shared : new AudioPath(opened, post.clock()));
      channels.put(one.talkgroup(), channel);
      Optional.ofNullable(old)
          .flatMap(before -> before.channelOf(one.group()))
          .ifPresent(
              before -> {
                channel.news.inherit(before.news);
                channel.legs.inherit(before.legs);
              });
    }
    if (old != null) {
      affiliations.withdraw(old.post.config().users(), config.users()::contains, config.groups());
    }
  }

  void close() {
    closed = true;
    review.cancel();
    channels.values().forEach(channel -> channel.linkIs(false));
    privateLines.linkIs(false);
    if (link != null) {
      link.close();
    }
    started.complete(null);
  }

  /** For a link that is deleted, and not merely stopped. */
  CompletableFuture<Void> deaffiliate() {
    return affiliations.withdraw(post.config().users(), user -> false, List.of());
  }

  Optional<Channel> channelOf(GroupId group) {
    return channels.values().stream()
        .filter(channel -> channel.config.group().equals(group))
        .findFirst();
  }

  /** The talkgroups that a group reaches: its own, or as a temporary group its constituents'. */
  List<Channel> reachedBy(GroupId group) {
    List<GroupId> constituents =
        post.roles().directory.view().group(group).map(Group::constituents).orElse(List.of());
    return channelOf(group)
        .map(List::of)
        .orElseGet(
            () ->
                channels.values().stream()
                    .filter(
                        one ->
                            constituents.contains(one.config.group())
                                || one.legs.isPatchedInto(group))
                    .toList());
  }

  /** False when the gateway is away, or cannot be told. */
  boolean deliver(Optional<McpttId> from, McpttId to, InterSdMessage message) {
    if (closed || down.isPresent() || !post.config().gateway().signals()) {
      return false;
    }
    signal(
        new Signal.SecurityData(
            post.shown(Optional.of(to)), from.map(user -> post.shown(Optional.of(user))), message));
    return true;
  }

  /** Affiliates where it can, and joins what it should be in. */
  CompletableFuture<Void> review() {
    if (closed) {
      return CompletableFuture.completedFuture(null);
    }
    review.cancel();
    review = post.clock().after(REVIEW, this::review);
    return affiliations.review().whenComplete((done, failure) -> joinCalls());
  }

  void joinCalls() {
    channels.values().forEach(channel -> channel.legs.review());
  }

  LinkStatus status() {
    Set<McpttId> users = post.config().users();
    return new LinkStatus(
        down,
        channels.values().stream()
            .map(
                one ->
                    new LinkStatus.OfTalkgroup(
                        one.config.talkgroup(),
                        users.stream()
                            .anyMatch(user -> post.isAffiliated(user, one.config.group())),
                        one.legs.isInCall()))
            .toList(),
        new EnumMap<>(faults));
  }

  @Override
  public void up() {
    becomes(Optional.empty());
  }

  @Override
  public void down(String cause) {
    becomes(Optional.of(cause));
  }

  @Override
  public void keyed(Origin origin, Urgency urgency, boolean broadcast) {
    Optional<Channel> channel = channelOf(origin);
    if (channel.isEmpty()) {
      signal(new Signal.Denied(origin, "the link has no talkgroup " + origin.talkgroup()));
    }
    channel.ifPresent(one -> one.squelch.keyed(one.named(origin), urgency, broadcast));
  }

  @Override
  public void speech(Origin origin, short[] samples) {
    channelOf(origin).ifPresent(one -> one.squelch.speech(one.named(origin), samples));
  }

  @Override
  public void unkeyed(Origin origin) {
    find(origin).ifPresent(one -> one.squelch.unkeyed(one.named(origin)));
  }

  @Override
  public CompletionStage<Void> asked(Request request) {
    McpttId user = post.userOf(request.origin());
    if (request instanceof Request.Locate locate) {
      return post.await(() -> locate(user, locate.point()));
    }
    if (request instanceof Request.SecurityData data) {
      return post.await(() -> post.roles().security.fromRadio(user, data.to(), data.message()));
    }
    Channel channel = channelOf(request.origin()).orElse(null);
    if (channel == null) {
      return CompletableFuture.failedFuture(
          new Refusal(404, "the link has no talkgroup " + request.origin().talkgroup())
              .exception());
    }
    if (request instanceof Request.Affiliate affiliate) {
      return affiliations.change(user, channel.config.group(), affiliate.joins());
    }
    if (request instanceof Request.Follow follow) {
      channel.legs.roster.want(follow.follows());
      return CompletableFuture.completedFuture(null);
    }
    if (request instanceof Request.Declare declare) {
      return channel
          .priority
          .declare(user, declare.urgency(), declare.alert())
          .thenAccept(leg -> {});
    }
    return request instanceof Request.Cancel cancel
        ? channel.priority.cancel(user, cancel)
        : channel.priority.alert(user);
  }

  @Override
  public PrivateListener privateCalls() {
    return privateLines;
  }

  @Override
  public void count(Fault fault) {
    faults.merge(fault, 1L, Long::sum);
    post.roles()
        .meters
        .counter("tenfour.radio.faults", "link", post.config().name(), "fault", fault.text())
        .increment();
  }

  /** TS 29.379 13.2.4. */
  private CompletionStage<Void> locate(McpttId user, LocationPoint point) {
    LocationReport report = new LocationReport(false, LocationReport.Place.of(Optional.of(point)));
    post.roles().locations.report(user, Body.of(LocationInfo.of(report).toPart()));
    return CompletableFuture.completedFuture(null);
  }

  private void becomes(Optional<String> cause) {
    if (link == null) {
      // The link is still being opened.
      post.execute(() -> becomes(cause));
    } else if (!closed && !cause.equals(down)) {
      boolean changes = cause.isPresent() != down.isPresent();
      down = cause;
      LOG.info(
          "Radio link {} is {}",
          post.config().name(),
          cause.map(why -> "down: " + why).orElse("up"));
      if (changes) {
        channels.values().forEach(channel -> channel.linkIs(cause.isEmpty()));
        privateLines.linkIs(cause.isEmpty());
      }
      review().whenComplete((done, failure) -> started.complete(null));
    }
  }

  private void signal(Signal signal) {
    if (link != null && down.isEmpty() && !closed) {
      link.signal(signal);
    }
  }

  private Optional<Channel> find(Origin origin) {
    return Optional.ofNullable(channels.get(origin.talkgroup()))
        .or(
            () ->
                channels.values().stream()
                    .filter(
                        any ->
                            origin.talkgroup().equals(Talkgroup.UNNAMED)
                                || any.config.talkgroup().equals(Talkgroup.UNNAMED))
                    .findFirst())
        .filter(any -> !closed && down.isEmpty());
  }

  private Optional<Channel> channelOf(Origin origin) {
    Optional<Channel> channel = find(origin);
    if (channel.isEmpty()) {
      long now = post.clock().nanos();
      if (now - strayUntil >= 0) {
        count(Fault.UNKNOWN_TALKGROUP);
      }
      strayUntil = now + SAME_TRANSMISSION;
    }
    return channel;
  }
}
