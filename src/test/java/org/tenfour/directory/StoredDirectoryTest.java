package org.tenfour.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.enterprise.event.Startup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.directory.DirectoryChanged.GroupChanged;
import org.tenfour.directory.DirectoryChanged.UserChanged;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;
import org.tenfour.store.Database;
import org.tenfour.store.TemporaryDatabase;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;

class StoredDirectoryTest {
  private static final String AKA =
      "'aka': {'k': '" + "AB".repeat(16) + "', 'opc': '" + "cd".repeat(16) + "'}";

  @TempDir Path folder;
  private final List<DirectoryChanged> events = new ArrayList<>();
  private Database database;
  private StoredDirectory directory;

  @BeforeEach
  void open() {
    database = TemporaryDatabase.open(folder);
    directory = load(Map.of());
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void everythingSurvivesARestart() throws Exception {
    User alice =
        putUser(
            "alice",
            "{'password': 'p', 'publicId': 'tel:+1-555', 'permissions': {'allow-regroup': true}, "
                + AKA
                + "}");
    Group fire =
        putGroup(
            "fire",
            "{'type': 'chat', 'members': [{'id': 'tel:b', 'priority': 9}, {'id': 'tel:a'}]}");
    putUser("gone", "{'password': 'p'}");
    putGroup("gone-too", "{'members': []}");
    assertThat(directory.deleteUser("gone")).isTrue();
    assertThat(directory.deleteGroup("gone-too")).isTrue();
    close();
    open();

    assertThat(directory.view().users()).containsExactly(alice);
    assertThat(directory.view().user(new PublicId("tel:+1555"))).contains(alice);
    assertThat(directory.view().groups()).containsExactly(fire);
    assertThat(directory.view().group(fire.id()).orElseThrow().members().keySet())
        .containsExactly(new McpttId("tel:b"), new McpttId("tel:a"));
  }

  @Test
  void aliasesAreasAndTheirUsersSettingsSurviveARestart() throws Exception {
    User alice =
        putUser(
            "alice",
            "{'password': 'p', 'organization': 'Fire', 'implicitAffiliations': ['tel:g'], "
                + "'privateCalls': {'maxCalls': 1, 'hangTime': 2.5, 'mayCall': ['tel:b'], 'mayBeCalledBy': ['tel:c']},"
                + "'maxFunctionalAliases': 1, 'locationReporting': {'interval': 9, 'distance': 8, 'emergencyInterval': 7}}");
    FunctionalAlias chief =
        directory
            .putAlias(
                "chief",
                json(
                    "{'users': ['tel:a'], 'maxActivations': 2, 'allowTakeover': false, 'mayCall': ['tel:m']}"))
            .entry();
    String triangle = "{'type': 'Polygon', 'coordinates': [[[0,0],[1.5,0],[0,1]]]}";
    AlertArea pit = directory.putAlertArea("pit", json(triangle)).entry();
    directory.putAlias("gone", json("{'users': []}"));
    directory.putAlertArea("gone", json(triangle));
    assertThat(directory.deleteAlias("gone")).isTrue();
    assertThat(directory.deleteAlertArea("gone")).isTrue();
    close();
    open();

    assertThat(directory.view().users()).containsExactly(alice);
    assertThat(directory.view().aliases()).containsExactly(chief);
    assertThat(directory.view().alias(chief.id())).contains(chief);
    assertThat(directory.view().alertAreas()).containsExactly(pit);
    assertThat(events).contains(new DirectoryChanged.AliasChanged(null, chief));
  }

  @Test
  void anAliasSharesTheSpaceOfIdentities() throws Exception {
    putUser("alice", "{'password': 'p'}");
    directory.putAlias("chief", json("{'users': []}"));

    assertThatThrownBy(() -> directory.putAlias("alice", json("{'users': []}")))
        .hasMessageEndingWith("of user alice");
    assertThatThrownBy(() -> putGroup("chief", "{'members': []}"))
        .hasMessageEndingWith("of functional alias chief");
    assertThatThrownBy(() -> directory.putAlias("other", json("{}")))
        .hasMessageStartingWith("$.users: is required");
  }

  @Test
  void anOmittedSecretIsKeptAndANullOneRemoved() throws Exception {
    Credentials both = putUser("alice", "{'password': 'p', " + AKA + "}").credentials();

    assertThat(putUser("alice", "{'displayName': 'A'}").credentials()).isEqualTo(both);
    assertThat(putUser("alice", "{'password': null}").credentials())
        .isEqualTo(new Credentials(null, both.aka()));
    putUser("alice", "{'aka': null}");
    assertThat(load(Map.of()).view().users().get(0).credentials())
        .isEqualTo(new Credentials(null, null));
  }

  @Test
  void eachChangeIsAnnouncedAndLeavesEarlierViewsAlone() throws Exception {
    User first = putUser("alice", "{'password': 'p'}");
    DirectoryView earlier = directory.view();
    User second = putUser("alice", "{'id': 'tel:a1'}");
    assertThat(directory.view().user(first.id())).isEmpty();
    Group group = putGroup("fire", "{'members': []}");
    directory.deleteUser("alice");
    directory.deleteGroup("fire");
    assertThat(directory.deleteUser("alice")).isFalse();

    assertThat(earlier.user(first.id())).contains(first);
    assertThat(earlier.user(second.id())).isEmpty();
    assertThat(events)
        .containsExactly(
            new UserChanged(null, first),
            new UserChanged(first, second),
            new GroupChanged(null, group),
            new UserChanged(second, null),
            new GroupChanged(group, null));
  }

  @Test
  void anIdentityHasOneHolder() throws Exception {
    putUser("alice", "{'password': 'p', 'publicId': 'tel:+1555'}");
    putGroup("fire", "{'members': []}");
    Map<String, String> holders =
        Map.of(
            "sip:alice@MCPTT.example:5060", "user alice",
            "tel:+1-555", "user alice",
            "sip:fire@mcptt.example", "group fire",
            "sip:mcptt-ctrl@mcptt.example", "the service itself");
    holders.forEach(
        (uri, holder) -> {
          for (String field : List.of("id", "publicId")) {
            assertThatThrownBy(
                    () -> putUser("bob", "{'password': 'p', '" + field + "': '" + uri + "'}"))
                .isInstanceOf(IdentityTakenException.class)
                .hasMessageEndingWith(holder);
          }
          assertThatThrownBy(() -> putGroup("ems", "{'members': [], 'id': '" + uri + "'}"))
              .hasMessageEndingWith(holder);
        });
    assertThatThrownBy(() -> putUser("a b", "{'password': 'p'}")).hasMessageStartingWith("$.name");
    assertThat(events).hasSize(2);
  }

  @Test
  void aChangeThatCannotBeStoredIsNotInForce() {
    database.close();
    assertThatThrownBy(() -> putUser("alice", "{'password': 'p'}"))
        .isInstanceOf(CompletionException.class);
    assertThat(directory.view().users()).isEmpty();
    assertThat(events).isEmpty();
  }

  @Test
  void settingsThatContradictTheStoredDataAreRefused() throws Exception {
    putUser("alice", "{'password': 'p'}");

    assertThatThrownBy(() -> load(Map.of("domain", "other.example")))
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("domain is other.example", "are for mcptt.example");
    StoredDirectory renamed = load(Map.of("psi.controlling", "alice"));
    assertThatThrownBy(() -> renamed.checkServiceIdentities(new Startup()))
        .hasMessageEndingWith("belongs to user alice");
    directory.deleteUser("alice");
    assertThat(load(Map.of("domain", "other.example")).view().users()).isEmpty();
  }

  private StoredDirectory load(Map<String, String> settings) {
    return new StoredDirectory(new Settings(settings), database, events::add);
  }

  private User putUser(String name, String text) throws Exception {
    return directory.putUser(name, json(text)).entry();
  }

  private Group putGroup(String name, String text) throws Exception {
    return directory.putGroup(name, json(text)).entry();
  }

  /** Single quotes stand for double ones. */
  static JsonNode json(String text) throws Exception {
    return new ObjectMapper().readTree(text.replace('\'', '"'));
  }
}
