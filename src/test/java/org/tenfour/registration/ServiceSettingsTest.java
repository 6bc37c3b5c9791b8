package org.tenfour.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.tenfour.registration.Site.refusalOf;
import static org.tenfour.wire.xml.AnswerMode.AUTOMATIC;
import static org.tenfour.wire.xml.AnswerMode.MANUAL;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.directory.User;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.store.Database;
import org.tenfour.store.TemporaryDatabase;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.xml.AnswerMode;
import org.tenfour.wire.xml.PocSettings;
import org.tenfour.wire.xml.PocSettings.Entity;

/** Also the tests of the entity tags and the storage that affiliations share. */
class ServiceSettingsTest {
  private static final User ALICE = Site.person("alice", "secret", null);
  private static final long FOREVER = Publish.MAX_EXPIRES;

  private final Site site = new Site();
  private final List<SettingsChanged> changes = new CopyOnWriteArrayList<>();
  @TempDir Path folder;
  private Database database;
  private ServiceSettings settings;

  @BeforeEach
  void start() {
    site.put(ALICE);
    database = TemporaryDatabase.open(folder);
    settings = loaded();
  }

  @AfterEach
  void stop() {
    database.close();
  }

  @Test
  void publishRefreshModifyAndRemoveEachGiveANewTag() {
    Published first = publish("phone", null, FOREVER + 5, MANUAL).join();
    Published refreshed = publish(null, first.tag(), FOREVER, null).join();
    assertThat(first.expires()).isEqualTo(FOREVER);
    assertThat(settings.answerMode(ALICE.id(), new ClientId("phone"))).contains(MANUAL);
    assertThat(status(publish(null, first.tag(), FOREVER, null))).isEqualTo(412);
    assertThat(status(publish("radio", refreshed.tag(), FOREVER, MANUAL))).isEqualTo(412);

    Published modified = publish("phone", '"' + refreshed.tag() + '"', FOREVER, AUTOMATIC).join();
    assertThat(entities()).containsExactly(new Entity("phone", AUTOMATIC, 1));
    assertThat(site.clock.pending()).isZero();

    assertThat(publish(null, modified.tag(), 0, null).join().expires()).isZero();
    assertThat(entities()).isEmpty();
    flush();
    assertThat(changes)
        .as("all but the refresh")
        .hasSize(3)
        .containsOnly(new SettingsChanged(ALICE.id()));
  }

  @Test
  void eachClientHasItsOwnAnswerMode() {
    publish("phone", null, FOREVER, MANUAL).join();
    PocSettings body = new PocSettings(List.of(new Entity("radio", AUTOMATIC, null)));
    Publish bare = new Publish(null, null, OptionalLong.empty());

    assertThat(settings.publish(ALICE.id(), bare, body).toCompletableFuture().join().expires())
        .isEqualTo(3600);
    assertThat(settings.answerMode(ALICE.id(), new ClientId("phone"))).contains(MANUAL);
    assertThat(settings.answerMode(ALICE.id(), new ClientId("radio"))).contains(AUTOMATIC);
    assertThat(settings.answerMode(ALICE.id(), new ClientId("silent"))).isEmpty();
    assertThat(settings.answerMode(ALICE.id(), null)).contains(AUTOMATIC);
    assertThat(status(publish("phone", null, 60, null))).isEqualTo(400);
    assertThat(status(publish(null, null, 0, null))).isEqualTo(400);
  }

  @Test
  void settingsAndTagsOutliveARestartButNotTheirExpiryOrUser() {
    String tag = publish("phone", null, FOREVER, MANUAL).join().tag();
    publish("radio", null, 60, AUTOMATIC).join();
    database.close();
    start();
    assertThat(entities())
        .containsExactly(new Entity("phone", MANUAL, 1), new Entity("radio", AUTOMATIC, 1));

    site.clock.advance(Duration.ofSeconds(60));
    assertThat(entities()).map(Entity::id).containsExactly("phone");
    assertThat(publish(null, tag, FOREVER, null).join().tag()).isNotEqualTo(tag);

    settings.onDirectoryChanged(site.delete(ALICE));
    site.put(ALICE);
    assertThat(entities()).isEmpty();
    await().until(() -> loaded().document(ALICE.id()).entities().isEmpty());
  }

  @Test
  void absentClientsGiveWayAndRegisteredOnesNever() {
    site.register(ALICE, "c0");
    IntStream.range(0, 18).forEach(i -> publish("c" + i, null, FOREVER, MANUAL).join());
    assertThat(entities()).map(Entity::id).hasSize(16).startsWith("c0", "c3");

    IntStream.range(3, 18).forEach(i -> site.register(ALICE, "c" + i));
    assertThat(status(publish("stranger", null, FOREVER, MANUAL))).isEqualTo(486);
  }

  @Test
  void nothingIsInForceBeforeItIsOnDiskAndTheLineIsBounded() {
    CompletableFuture<Void> disk = new CompletableFuture<>();
    CompletableFuture<Void> slow = database.write(entities -> disk.join());
    List<CompletableFuture<Published>> answers;
    try {
      answers =
          IntStream.range(0, 65)
              .mapToObj(i -> publish("phone", null, FOREVER, i < 64 ? MANUAL : AUTOMATIC))
              .toList();
      assertThat(status(publish("phone", null, FOREVER, MANUAL))).isEqualTo(503);
      assertThat(answers).noneMatch(CompletableFuture::isDone);
      assertThat(entities()).isEmpty();
    } finally {
      disk.complete(null);
    }

    slow.join();
    answers.forEach(CompletableFuture::join);
    assertThat(loaded().answerMode(ALICE.id(), null)).contains(AUTOMATIC);
  }

  @Test
  void aFailedWriteChangesNeitherMemoryNorDisk() {
    String tag = publish("phone", null, FOREVER, MANUAL).join().tag();
    sql("alter table publication add constraint broken check (content not like 'AUTO%')");

    assertThat(status(publish("phone", tag, FOREVER, AUTOMATIC))).isEqualTo(500);

    assertThat(settings.answerMode(ALICE.id(), null)).contains(MANUAL);
    assertThat(loaded().document(ALICE.id())).isEqualTo(settings.document(ALICE.id()));
    assertThat(publish(null, tag, 60, null).join().expires()).isEqualTo(60);
  }

  @Test
  void aRemovalThatCouldNotBeStoredIsTriedAgain() {
    publish("phone", null, FOREVER, MANUAL).join();
    flush();
    sql("alter table publication rename to away");
    settings.onDirectoryChanged(site.delete(ALICE));
    site.put(ALICE);
    sql("alter table away rename to publication");
    assertThat(entities()).isEmpty();
    assertThat(loaded().document(ALICE.id()).entities()).hasSize(1);

    site.clock.advance(Duration.ofSeconds(5));
    flush();

    assertThat(loaded().document(ALICE.id()).entities()).isEmpty();
  }

  private ServiceSettings loaded() {
    return new ServiceSettings(
        database, site, site.registrar, site.clock, site.meters, Site.eventTo(changes::add));
  }

  private CompletableFuture<Published> publish(
      String client, String tag, long expires, AnswerMode mode) {
    Publish request =
        new Publish(client == null ? null : new ClientId(client), tag, OptionalLong.of(expires));
    PocSettings body = mode == null ? null : new PocSettings(List.of(new Entity("any", mode, 1)));
    return settings.publish(ALICE.id(), request, body).toCompletableFuture();
  }

  private List<Entity> entities() {
    return settings.document(ALICE.id()).entities();
  }

  private void sql(String statement) {
    database.write(entities -> entities.createNativeQuery(statement).executeUpdate()).join();
  }

  /** Waits until the writer has finished with everything before. */
  private void flush() {
    database.write(entities -> {}).join();
  }

  private static int status(CompletableFuture<Published> answer) {
    return refusalOf(answer::join).status();
  }
}
