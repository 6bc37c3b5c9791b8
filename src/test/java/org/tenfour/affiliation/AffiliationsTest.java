package org.tenfour.affiliation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.awaitility.Awaitility.await;
import static org.tenfour.registration.Site.groupId;
import static org.tenfour.registration.Site.refusalOf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.directory.Credentials;
import org.tenfour.directory.Permission;
import org.tenfour.directory.Permissions;
import org.tenfour.directory.User;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Site;
import org.tenfour.store.Database;
import org.tenfour.store.TemporaryDatabase;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.AffiliationPidf.Affiliation;
import org.tenfour.wire.xml.AffiliationPidf.Status;

/** Groups are named by one letter, so that "abc" is a set of three. */
class AffiliationsTest {
  private static final User ALICE = user("alice", 3);
  private static final ClientId PHONE = new ClientId("phone");
  private static final OptionalLong FOREVER = OptionalLong.of(Publish.MAX_EXPIRES);
  private static final String GROUPS = "abcdef";
  private static Database database;

  private final Site site = new Site();
  private final List<AffiliationChanged> changes = new CopyOnWriteArrayList<>();
  private Affiliations affiliations;

  @BeforeAll
  static void open(@TempDir Path folder) {
    database = TemporaryDatabase.open(folder);
  }

  @AfterAll
  static void close() {
    database.close();
  }

  @BeforeEach
  void start() {
    flush();
    sql("delete from publication");
    site.put(ALICE);
    GROUPS.chars().forEach(name -> site.putGroup(Character.toString(name), ALICE));
    site.putGroup("x");
    affiliations = loaded(changes);
  }

  @Test
  void eachPublishReplacesTheClientsSetLessWhatIsNotAllowed() {
    publish("phone", "abxza").join();
    publish("radio", "b").join();
    publish("phone", "c").join();
    publish("phone", "c").join();
    flush();

    assertThat(state()).isEqualTo("radio=b phone=c");
    assertThat(affiliations.isAffiliated(ALICE.id(), groupId("a"))).isFalse();
    assertThat(affiliations.affiliatedTo(groupId("b")))
        .isEqualTo(Map.of(ALICE.id(), Set.of(new ClientId("radio"))));
    assertThat(changes)
        .containsExactly(
            change("p-abxza", "ab", ""),
            change("p-b", "", ""),
            change("p-c", "c", "a"),
            change("p-c", "", ""));
    assertThat(affiliations.document(ALICE.id(), PHONE, "p"))
        .isEqualTo(
            new AffiliationPidf(
                ALICE.id(),
                List.of(
                    new AffiliationPidf.Tuple(
                        PHONE,
                        List.of(
                            new Affiliation(
                                groupId("c"),
                                Status.AFFILIATED,
                                site.clock.now().plusSeconds(Publish.MAX_EXPIRES))))),
                "p"));
  }

  @Test
  void anyOtherExpiryIsTooBrief() {
    for (OptionalLong expires :
        List.of(OptionalLong.empty(), OptionalLong.of(Publish.MAX_EXPIRES - 1))) {
      Refusal refusal =
          refusalOf(
              () -> send(ALICE, new Publish(PHONE, null, expires), pidf("phone", "a")).join());

      assertThat(refusal.status()).isEqualTo(423);
      assertThat(refusal.headers()).containsEntry("Min-Expires", "4294967295");
    }
  }

  @Test
  void expiresZeroRemovesByTagByPidfOrByClientAlone() {
    OptionalLong zero = OptionalLong.of(0);
    String tag = publish("tagged", "a").join().tag();
    List.of("listed", "phone", "stays").forEach(client -> publish(client, "a").join());

    send(ALICE, new Publish(null, tag, zero), null).join();
    send(ALICE, new Publish(null, null, zero), pidf("listed", "a")).join();
    send(ALICE, new Publish(PHONE, null, zero), null).join();

    assertThat(state()).isEqualTo("stays=a");
  }

  @Test
  void n2CountsDistinctGroupsAndKeepsWhatWasHeld() {
    site.register(ALICE, "radio");
    publish("radio", "a").join();
    publish("phone", "f").join();

    publish("phone", "bcdfa").join();

    assertThat(state()).isEqualTo("radio=a phone=fba");
  }

  @Test
  void absentClientsGiveWayToN2OldestFirstAndOnlyAsNeeded() {
    site.register(ALICE, "radio");
    List.of("radio=a", "harmless=a", "older=b", "newer=c").stream()
        .map(entry -> entry.split("=", 2))
        .forEach(entry -> publish(entry[0], entry[1]).join());

    publish("phone", "d").join();

    assertThat(state()).isEqualTo("radio=a harmless=a newer=c phone=d");
  }

  @Test
  void aClientWithANewIdAtEachStartAlwaysGetsItsGroups() {
    for (int start = 0; start < 40; start++) {
      String groups = start < 20 ? "abc" : start % 2 == 0 ? "def" : "cde";
      publish("id" + start, groups).join();

      assertThat(state()).endsWith("id" + start + "=" + groups);
      assertThat(affiliations.document(ALICE.id(), null, null).tuples())
          .hasSizeLessThanOrEqualTo(16);
    }
  }

  @Test
  void anotherUsersAffiliationsNeedPermission() {
    User writer = user("writer", 1, Permission.REQUEST_TO_AFFILIATE_OTHER_USERS);
    User reader = user("reader", 1, Permission.REQUEST_AFFILIATED_GROUPS);
    Publish request = new Publish(new ClientId("console"), null, FOREVER);

    assertThat(refusalOf(() -> send(reader, request, pidf("phone", "a")).join()).status())
        .isEqualTo(403);
    assertThat(refusalOf(() -> affiliations.checkMayRead(writer, ALICE.id())).status())
        .isEqualTo(403);
    assertThat(refusalOf(() -> affiliations.checkMayRead(reader, writer.id())).status())
        .isEqualTo(404);
    assertThatNoException().isThrownBy(() -> affiliations.checkMayRead(reader, ALICE.id()));
    AffiliationPidf misnamed = AffiliationPidf.request(writer.id(), PHONE, groups("a"), "p");
    assertThat(refusalOf(() -> send(writer, request, misnamed).join()).status()).isEqualTo(400);

    send(writer, request, pidf("phone", "a")).join();
    assertThat(state()).isEqualTo("phone=a");
  }

  @Test
  void theDirectoryEndsAffiliationsAtOnceAndTheTagStays() {
    String tag = publish("phone", "abc").join().tag();
    flush();
    changes.clear();

    affiliations.onGroupChanged(site.putGroup("a"));
    affiliations.onGroupChanged(site.deleteGroup("b"));
    affiliations.onGroupChanged(site.putGroup("a", ALICE));
    assertThat(changes).containsExactly(change(null, "", "a"), change(null, "", "b"));
    send(ALICE, new Publish(null, tag, FOREVER), null).join();
    assertThat(state()).isEqualTo("phone=c");

    affiliations.onUserChanged(site.delete(ALICE));
    assertThat(affiliations.affiliatedTo(groupId("c"))).isEmpty();
  }

  @Test
  void aLoweredN2SparesRegisteredClientsFirst() {
    site.register(ALICE, "radio");
    publish("radio", "a").join();
    publish("phone", "bc").join();

    affiliations.onUserChanged(site.put(user("alice", 2)));

    assertThat(state()).isEqualTo("radio=a phone=b");
  }

  @Test
  void aRemovalDuringTheWriteIsNotUndone() {
    CompletableFuture<Void> disk = new CompletableFuture<>();
    CompletableFuture<Void> slow = database.write(entities -> disk.join());
    CompletableFuture<Published> answer = publish("phone", "ab");
    affiliations.onGroupChanged(site.putGroup("a"));
    disk.complete(null);
    CompletableFuture.allOf(slow, answer).join();

    assertThat(state()).isEqualTo("phone=b");
    site.putGroup("a", ALICE);
    await().until(() -> stateOf(loaded(new ArrayList<>())).equals("phone=b"));
  }

  @Test
  void aRestartRestoresWhatIsStillAllowed() {
    publish("phone", "ab").join();
    site.deleteGroup("a");

    affiliations = loaded(changes);

    assertThat(state()).isEqualTo("phone=b");
    assertThat(affiliations.isAffiliated(ALICE.id(), groupId("b"))).isTrue();
  }

  @Test
  void documentIndexEventsAndDiskAgreeAfterRandomInterleavings() {
    Random random = new Random(9);
    for (int round = 0; round < 25; round++) {
      List<CompletableFuture<Published>> answers = new ArrayList<>();
      for (int step = 0; step < 12; step++) {
        String group = Character.toString(GROUPS.charAt(random.nextInt(GROUPS.length())));
        switch (random.nextInt(8)) {
          case 0 -> affiliations.onGroupChanged(site.putGroup(group));
          case 1, 2 -> affiliations.onGroupChanged(site.putGroup(group, ALICE));
          case 3 -> affiliations.onUserChanged(site.put(user("alice", 1 + random.nextInt(5))));
          case 4 -> site.register(ALICE, "c" + random.nextInt(5));
          default ->
              answers.add(
                  publish("c" + random.nextInt(20), group + GROUPS.substring(random.nextInt(7))));
        }
      }
      answers.forEach(CompletableFuture::join);
      flush();
      assertConsistent();
    }
    flush(); // the last PUBLISH may have left a write behind it
    assertThat(stateOf(loaded(new ArrayList<>()))).isEqualTo(state());
  }

  @Test
  void anImplicitAffiliationIsStoredAndKeepsTheTagGood() {
    String tag = publish("phone", "a").join().tag();
    implicitly("phone", "b").join();
    implicitly("radio", "b").join();
    send(ALICE, new Publish(null, tag, FOREVER), null).join();
    flush();

    assertThat(stateOf(loaded(new ArrayList<>()))).isEqualTo("radio=b phone=ab");
    assertThat(changes).contains(change(null, "b", ""));
    assertThat(affiliations.groupsOf(ALICE.id()))
        .isEqualTo(
            Map.of(
                groupId("a"), Set.of(PHONE), groupId("b"), Set.of(PHONE, new ClientId("radio"))));
  }

  @Test
  void anImplicitAffiliationNeedsMembershipAndRoom() {
    publish("radio", "abc").join();
    assertThat(affiliations.hasRoomFor(ALICE, groupId("d"))).isTrue();
    site.register(ALICE, "radio");
    assertThat(affiliations.hasRoomFor(ALICE, groupId("d"))).isFalse();
    assertThat(affiliations.hasRoomFor(ALICE, groupId("c"))).isTrue();

    assertThat(Site.refusalOf(implicitly("phone", "d")::join).warning()).startsWith("102 ");
    assertThat(Site.refusalOf(implicitly("phone", "x")::join).warning()).startsWith("120 ");
    assertThat(state()).isEqualTo("radio=abc");
  }

  @Test
  void aClientThatIsGoneGivesWayToAnImplicitAffiliation() {
    publish("radio", "abc").join();
    implicitly("phone", "d").join();
    assertThat(state()).isEqualTo("phone=d");
  }

  @Test
  void anAffiliationThatCannotBeStoredFailsOnlyWhenImplicit() {
    User configured =
        new User(
            ALICE.name(),
            ALICE.id(),
            ALICE.publicId(),
            "",
            ALICE.credentials(),
            3,
            4,
            ALICE.permissions(),
            "",
            List.of(groupId("a")),
            5,
            ALICE.locationReporting());
    sql("alter table publication rename to away");
    try {
      assertThat(Site.refusalOf(implicitly("phone", "b")::join).status()).isEqualTo(500);
      affiliations.affiliateAutomatically(configured, PHONE).toCompletableFuture().join();
    } finally {
      sql("alter table away rename to publication");
    }

    assertThat(site.meters.counter("tenfour.affiliation.automatic-failed").count()).isOne();
    assertThat(affiliations.groupsOf(ALICE.id())).isEmpty();
  }

  private static void sql(String statement) {
    database.write(entities -> entities.createNativeQuery(statement).executeUpdate()).join();
  }

  private CompletableFuture<Void> implicitly(String client, String group) {
    return affiliations
        .affiliateImplicitly(ALICE.id(), new ClientId(client), groupId(group))
        .toCompletableFuture();
  }

  private void assertConsistent() {
    Set<GroupId> held =
        affiliations.document(ALICE.id(), null, null).tuples().stream()
            .flatMap(tuple -> tuple.affiliations().stream().map(Affiliation::group))
            .collect(Collectors.toSet());
    Set<GroupId> told = new HashSet<>();
    for (AffiliationChanged change : changes) {
      told.addAll(change.gained());
      told.removeAll(change.lost());
    }
    assertThat(held)
        .isEqualTo(told)
        .hasSizeLessThanOrEqualTo(site.user(ALICE.id()).orElseThrow().maxAffiliations())
        .allMatch(id -> site.group(id).orElseThrow().member(ALICE.id()).isPresent());
    assertThat(groups(GROUPS))
        .allMatch(id -> affiliations.isAffiliated(ALICE.id(), id) == held.contains(id));
  }

  private Affiliations loaded(List<AffiliationChanged> heard) {
    return new Affiliations(
        database, site, site.registrar, site.clock, site.meters, Site.eventTo(heard::add));
  }

  private CompletableFuture<Published> publish(String client, String groups) {
    return send(ALICE, new Publish(null, null, FOREVER), pidf(client, groups));
  }

  private CompletableFuture<Published> send(User sender, Publish request, AffiliationPidf pidf) {
    return affiliations.publish(sender, ALICE.id(), request, pidf).toCompletableFuture();
  }

  private String state() {
    return stateOf(affiliations);
  }

  private static String stateOf(Affiliations source) {
    return source.document(ALICE.id(), null, null).tuples().stream()
        .map(
            tuple ->
                tuple.affiliations().stream()
                    .map(one -> one.group().uri().substring(4, 5))
                    .collect(Collectors.joining("", tuple.client() + "=", "")))
        .collect(Collectors.joining(" "));
  }

  /** Waits until the writer has finished with everything before, its events included. */
  private static void flush() {
    database.write(entities -> {}).join();
  }

  private static AffiliationPidf pidf(String client, String groups) {
    return AffiliationPidf.request(ALICE.id(), new ClientId(client), groups(groups), "p-" + groups);
  }

  private static AffiliationChanged change(String pId, String gained, String lost) {
    return new AffiliationChanged(
        ALICE.id(), pId, Set.copyOf(groups(gained)), Set.copyOf(groups(lost)));
  }

  private static List<GroupId> groups(String letters) {
    return letters.chars().mapToObj(Character::toString).map(Site::groupId).toList();
  }

  private static User user(String name, int n2, Permission... granted) {
    Permissions permissions =
        new Permissions(Arrays.stream(granted).collect(Collectors.toMap(one -> one, one -> true)));
    return Site.person(name, new Credentials(null, null), n2, permissions);
  }
}
