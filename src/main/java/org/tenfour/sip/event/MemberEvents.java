package org.tenfour.sip.event;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.affiliation.AffiliationChanged;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.ClientFilter;
import org.tenfour.wire.xml.GroupPidf;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The affiliation of partners' users to our groups (TS 29.379 9.2.1.3.3 to 9.2.1.3.5). */
@Singleton
public final class MemberEvents {
  /** The user and the group name the state, so an entity tag alone finds none. */
  static final Refusal NO_TAGS = new Refusal(412, "publish the whole affiliation again");

  private final Affiliations affiliations;
  private final Subscriptions subscriptions;

  @Inject
  MemberEvents(Affiliations affiliations, Subscriptions subscriptions) {
    this.affiliations = affiliations;
    this.subscriptions = subscriptions;
  }

  CompletionStage<Published> publish(McpttId user, Publish request, McpttInfo info, Body body) {
    GroupId group = check(user, info, Publish.isNowOrForever(request.expires()));
    long expires = Math.min(request.expires().orElseThrow(), Publish.MAX_EXPIRES);
    GroupPidf pidf = GroupPidf.in(body).orElse(null);
    Set<ClientId> clients = new LinkedHashSet<>();
    if (pidf == null) {
      if (expires != 0) {
        throw (request.ifMatch() == null ? new Refusal(400, "the PUBLISH has no pidf") : NO_TAGS)
            .exception();
      }
    } else if (!pidf.group().equals(group)) {
      throw new Refusal(400, "the pidf entity is not the served group").exception();
    } else if (pidf.tuples().stream().anyMatch(tuple -> !tuple.user().equals(user))) {
      throw new Refusal(400, "a pidf tuple is not the calling user's").exception();
    } else if (expires != 0) {
      pidf.of(user).forEach(one -> clients.add(one.client()));
    }
    String pId = pidf == null ? null : pidf.pId();
    return affiliations
        .setClients(user, group, clients)
        .thenApply(
            stored -> {
              subscriptions.changed(topicOf(user, group), pId);
              return new Published(UUID.randomUUID().toString(), expires);
            });
  }

  /** Empty when the request has no filter that names a user. */
  Optional<Watch> subscribe(Subscribe request) {
    McpttId user = request.subscriber();
    return ClientFilter.in(request.body())
        .map(
            filter -> {
              GroupId group =
                  check(user, request.info(), Publish.isNowOrForever(request.expires()));
              if (!new McpttId(filter.client().text()).equals(user)) {
                throw new Refusal(403, "the filter names another than the calling user")
                    .exception();
              }
              return new MemberWatch(user, group);
            });
  }

  void onChange(@Observes AffiliationChanged change) {
    Stream.concat(change.lost().stream(), affiliations.groupsOf(change.user()).keySet().stream())
        .forEach(group -> subscriptions.changed(topicOf(change.user(), group), null));
  }

  private GroupId check(McpttId user, McpttInfo info, boolean nowOrForever) {
    GroupId group = new GroupId(info.require(McpttParam.REQUEST_URI));
    if (!nowOrForever) {
      throw Publish.tooBrief("an affiliation").exception();
    }
    affiliations.checkMember(user, group);
    return group;
  }

  private static Watch.Topic topicOf(McpttId user, GroupId group) {
    return new Watch.Topic("member", user.uri() + " " + group.uri());
  }

  /** Outlives the membership, whose end it reports as an affiliation without clients. */
  private final class MemberWatch implements Watch {
    private final McpttId user;
    private final GroupId group;
    private GroupPidf.@Nullable Tuple told;

    MemberWatch(McpttId user, GroupId group) {
      this.user = user;
      this.group = group;
    }

    @Override
    public Topic topic() {
      return topicOf(user, group);
    }

    @Override
    public Report report(Occasion occasion, boolean datagram) {
      GroupPidf.Tuple now = affiliations.tupleOf(user, group);
      if (occasion.equals(Occasion.CHANGED) && now.equals(told)) {
        return Report.Nothing.NEW;
      }
      told = now;
      return Report.State.of(Body.of(GroupPidf.about(group, now, occasion.cause()).toPart()));
    }
  }
}
