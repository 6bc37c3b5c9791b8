package org.tenfour.alias;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.directory.Credentials;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Permission;
import org.tenfour.directory.Permissions;
import org.tenfour.directory.User;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.registration.Site;
import org.tenfour.store.Database;
import org.tenfour.store.TemporaryDatabase;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AliasPidf;

/** Aliases are named by one letter, so that "ab" is a set of two. */
class FunctionalAliasesTest {
  private static final List<User> USERS =
      IntStream.range(0, 8).mapToObj(FunctionalAliasesTest::user).toList();
  private static final User ANN = USERS.get(0);
  private static final User BEN = USERS.get(1);
  private static final User CAT = USERS.get(2);
  private static final OptionalLong FOREVER = OptionalLong.of(Publish.MAX_EXPIRES);
  private static Database database;

  private final Site site = new Site();
  private final List<AliasesChanged> changes = new CopyOnWriteArrayList<>();
  private FunctionalAliases aliases;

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
    sql("delete from alias_holding");
    USERS.forEach(site::put);
    site.put(alias('a', 1, USERS));
    site.put(alias('b', 2, USERS));
    site.put(alias('c', 3, USERS));
    aliases =
        new FunctionalAliases(database, site, site.clock, site.meters, Site.eventTo(changes::add));
  }

  @Test
  void orderAndTagSurviveARestart() {
    publish(BEN, "b", false).join();
    publish(ANN, "b", false).join();
    String tag = publish(ANN, "ab", false).join().tag();
    aliases = restarted();

    assertThat(aliases.activeFor(ANN.id())).containsExactly(id('a'), id('b'));
    assertThat(aliases.holders(id('b'))).containsExactly(BEN.id(), ANN.id());
    aliases
        .publish(ANN, ANN.id(), new Publish(null, tag, FOREVER), null)
        .toCompletableFuture()
        .join();
    publish(CAT, "b", true).join();
    assertThat(aliases.holders(id('b'))).containsExactly(ANN.id(), CAT.id());
    assertStored();
  }

  @Test
  void ofThoseWhoRaceOnlyAsManyWinAsFit() {
    USERS.parallelStream()
        .map(user -> publish(user, "abc", false))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(ids("abc")).map(id -> aliases.holders(id).size()).containsExactly(1, 2, 3);
    assertThat(site.meters.counter("tenfour.alias.full").count()).isEqualTo(3 * 8 - 6);
    assertStored();
  }

  @Test
  void theDirectoryTakesEffectAtOnceAndLatecomersGoFirst() {
    Stream.of(ANN, BEN, CAT).forEach(user -> publish(user, "c", false).join());
    settle();
    changes.clear();

    aliases.onAliasChanged(site.put(alias('c', 2, USERS)));
    assertThat(aliases.holders(id('c'))).containsExactly(ANN.id(), BEN.id());
    aliases.onUserChanged(site.delete(ANN));
    site.put(ANN);
    assertThat(aliases.holders(id('c'))).containsExactly(BEN.id());
    assertThat(changes).containsExactly(new AliasesChanged(CAT.id()), new AliasesChanged(ANN.id()));
    assertStored();
  }

  @Test
  void theAdministratorDeactivates() {
    publish(ANN, "ab", false).join();
    aliases.deactivate(id('a'), ANN.id()).toCompletableFuture().join();
    aliases.deactivate(id('a'), BEN.id()).toCompletableFuture().join();
    assertStored();

    assertThat(aliases.activeFor(ANN.id())).containsExactly(id('b'));
    assertThat(changes)
        .containsExactly(new AliasesChanged(ANN.id(), "p-ab"), new AliasesChanged(ANN.id()));
  }

  @Test
  void aTakeOverThatCannotBeStoredChangesNothing() {
    publish(ANN, "a", false).join();
    sql("alter table alias_holding rename to away");
    CompletableFuture<Published> failed = publish(BEN, "a", true);
    assertThat(Site.refusalOf(failed::join).status()).isEqualTo(500);
    sql("alter table away rename to alias_holding");

    assertThat(aliases.holders(id('a'))).containsExactly(ANN.id());
    assertStored();
  }

  @Test
  void aRemovalThatCouldNotBeStoredIsTriedAgain() {
    publish(ANN, "a", false).join();
    sql("alter table alias_holding rename to away");
    aliases.onUserChanged(site.delete(ANN));
    site.put(ANN);
    settle();
    sql("alter table away rename to alias_holding");
    assertThat(restarted().activeFor(ANN.id())).isNotEmpty();

    site.clock.advance(Duration.ofSeconds(5));
    assertStored();
  }

  @Test
  void oneUserCannotFillTheQueue() {
    CompletableFuture<Void> slow = new CompletableFuture<>();
    database.write(entities -> slow.join());
    List<CompletableFuture<Published>> answers =
        Stream.generate(() -> publish(ANN, "a", false)).limit(18).toList();
    CompletableFuture<Published> other = publish(BEN, "b", false);
    slow.complete(null);

    assertThat(Site.refusalOf(answers.get(17)::join).status()).isEqualTo(503);
    answers.get(16).join();
    other.join();
    assertThat(aliases.activeFor(BEN.id())).containsExactly(id('b'));
  }

  @Test
  void limitsHoldWhileRequestsAndTheDirectoryInterleave() {
    Random random = new Random(9);
    for (int round = 0; round < 60; round++) {
      List<CompletableFuture<?>> answers = new ArrayList<>();
      for (int step = 0; step < 6; step++) {
        if (random.nextInt(4) == 0) {
          List<User> allowed = USERS.stream().filter(user -> random.nextInt(8) > 0).toList();
          char name = (char) ('a' + random.nextInt(3));
          aliases.onAliasChanged(site.put(alias(name, 1 + random.nextInt(3), allowed)));
        } else {
          User user = USERS.get(random.nextInt(USERS.size()));
          answers.add(publish(user, "abc".substring(random.nextInt(4)), random.nextBoolean()));
        }
      }
      answers.forEach(answer -> answer.exceptionally(refused -> null).join());
      assertStored();
      for (AliasId id : ids("abc")) {
        FunctionalAlias alias = site.alias(id).orElseThrow();
        assertThat(aliases.holders(id))
            .hasSizeLessThanOrEqualTo(alias.maxActivations())
            .allMatch(alias.users()::contains)
            .containsExactlyInAnyOrderElementsOf(
                USERS.stream()
                    .map(User::id)
                    .filter(u -> aliases.activeFor(u).contains(id))
                    .toList());
      }
    }
    assertThat(site.meters.counter("tenfour.alias.taken-over").count()).isPositive();
  }

  private void assertStored() {
    settle();
    FunctionalAliases stored = restarted();
    for (AliasId id : ids("abc")) {
      assertThat(stored.holders(id)).isEqualTo(aliases.holders(id));
    }
  }

  /** A change to nothing waits its turn behind all others, and then behind what they left to do. */
  private void settle() {
    for (int i = 0; i < 2; i++) {
      aliases.deactivate(id('z'), new McpttId("tel:nobody")).toCompletableFuture().join();
    }
  }

  private FunctionalAliases restarted() {
    return new FunctionalAliases(
        database, site, site.clock, site.meters, Site.eventTo(event -> {}));
  }

  private CompletableFuture<Published> publish(User user, String letters, boolean takeOver) {
    AliasPidf pidf =
        AliasPidf.request(user.id(), new ClientId("phone"), ids(letters), takeOver, "p-" + letters);
    return aliases
        .publish(user, user.id(), new Publish(null, null, FOREVER), pidf)
        .toCompletableFuture();
  }

  private static void sql(String statement) {
    database.write(entities -> entities.createNativeQuery(statement).executeUpdate()).join();
  }

  private static FunctionalAlias alias(char name, int most, List<User> users) {
    return new FunctionalAlias(
        "" + name,
        id(name),
        "",
        users.stream().map(User::id).collect(Collectors.toSet()),
        most,
        true);
  }

  private static AliasId id(char name) {
    return new AliasId("tel:" + name);
  }

  private static List<AliasId> ids(String letters) {
    return letters.chars().mapToObj(name -> id((char) name)).toList();
  }

  private static User user(int number) {
    Permissions permissions =
        new Permissions(Map.of(Permission.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER, true));
    return Site.person("user-" + number, new Credentials(null, null), 1, permissions);
  }
}
