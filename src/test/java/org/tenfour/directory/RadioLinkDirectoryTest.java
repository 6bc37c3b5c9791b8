package org.tenfour.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.directory.StoredDirectoryTest.json;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.settings.Settings;
import org.tenfour.store.Database;
import org.tenfour.store.TemporaryDatabase;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

class RadioLinkDirectoryTest {
  private static final GroupId FIRE = new GroupId("sip:fire@mcptt.example");
  private static final String FLEET =
      "'talkgroups':[{'talkgroup':9,'group':'fire'}],'units':[{'unit':1,'user':'engine'},{'unit':2,'user':'ladder'}]";

  @TempDir Path folder;
  private Database database;
  private StoredDirectory directory;

  @BeforeEach
  void open() {
    database = TemporaryDatabase.open(folder);
    directory = new StoredDirectory(new Settings(Map.of()), database, event -> {});
  }

  @AfterEach
  void close() {
    database.close();
  }

  private RadioLink put(String name, String fields) throws Exception {
    return directory
        .putRadioLink(name, json("{'type':'usrp'" + (fields.isEmpty() ? "" : ",") + fields + "}"))
        .entry();
  }

  private static McpttId id(String name) {
    return new McpttId("sip:" + name + "@mcptt.example");
  }

  private Map<McpttId, Member> members() {
    return directory.view().group(FIRE).orElseThrow().members();
  }

  @Test
  void theDefaultsStayOnLoopback() throws Exception {
    assertThat(RadioLinkJson.write(put("hill", "")))
        .isEqualTo(
            json(
                "{'name':'hill','type':'usrp','listen':'127.0.0.1:34001','peer':'127.0.0.1:32001','anyPeerPort':false,"
                    + "'privateCalls':false,'user':'hill','affiliation':'link','talkgroups':[],'units':[],'handsets':[],'unit':null,'priority':null,"
                    + "'gainFromRadio':0,'gainToRadio':0,'leadInMillis':0,'jitterBufferMillis':20,'squelchTailMillis':300,'talkLimit':60}"));
  }

  @Test
  void aLinkCanBePutBackAndSurvivesARestart() throws Exception {
    RadioLink link =
        put(
            "hill",
            "'listen':'[::1]:5','peer':'localhost:6','anyPeerPort':true,'user':'tel:+1555','handsets':[{'unit':7,'user':'alice'}],"
                + "'unit':8,'priority':9,'gainFromRadio':-1,'gainToRadio':2,'leadInMillis':300,'jitterBufferMillis':0,"
                + "'squelchTailMillis':0,'talkLimit':1.5,"
                + FLEET.replace("'fire'", "'fire','chat':true"));
    assertThat(directory.putRadioLink("hill", RadioLinkJson.write(link)).entry()).isEqualTo(link);
    put("gone", "");
    assertThat(directory.deleteRadioLink("gone")).isTrue();
    close();
    open();
    assertThat(directory.view().radioLinks()).containsExactly(link);
    assertThat(directory.view().linksOf(id("engine"))).containsExactly(link);
  }

  @Test
  void eachRefusalNamesItsFieldAndChangesNothing() throws Exception {
    List<RadioLink> before = List.of(put("hill", ""), put("valley", "'listen':'127.0.0.1:7'"));
    """
    'type':'p25' | type: expected one of
    'type':null | type: expected one of
    'name':'dale' | name: differs from the name in the URL
    'listen':'34001' | listen: expected HOST:PORT
    'peer':'localhost:65536' | peer: expected HOST:PORT
    'peer':'127.0.0.1:34001' | peer: is the address on which the link itself listens
    'listen':'127.0.0.1:7' | listen: radio link valley listens there
    'affiliation':'radio' | affiliation: expected link, or radio on a type of link that carries
    'talkgroups':[{'talkgroup':1}] | talkgroups[0].group: is required
    'talkgroups':[{'talkgroup':16777216}] | talkgroups[0].talkgroup: expected a whole number
    'talkgroups':[{'group':'a'},{'group':'b'}] | talkgroups[1].talkgroup: 0 is listed twice
    'talkgroups':[{'group':'a'},{'talkgroup':1,'group':'a'}] | talkgroups[1].group: sip:a@
    'units':[{'unit':1}] | units[0].user: is required
    'units':[{'unit':0,'user':'a'}] | units[0].unit: expected a whole number from 1
    'handsets':[{'user':'a'}] | handsets[0].unit: is required
    'units':[{'unit':1,'user':'a'},{'unit':1,'user':'b'}] | units[1].unit: 1 is listed twice
    'priority':256 | priority: expected a whole number from 0 to 255
    'gainToRadio':31 | gainToRadio: expected a whole number from -30 to 30
    'leadInMillis':2001 | leadInMillis: expected a whole number from 0 to 2000
    'jitterBufferMillis':-1 | jitterBufferMillis: expected a whole number from 0 to 1000
    'squelchTailMillis':3001 | squelchTailMillis: expected a whole number from 0 to 3000
    'talkLimit':0 | talkLimit: expected a number of seconds
    'talkgroup':9 | talkgroup: unknown field; did you mean talkgroups?
    """
        .lines()
        .map(line -> line.split(" \\| ", 2))
        .forEach(
            row ->
                assertThatThrownBy(() -> put("hill", row[0]), row[0])
                    .isInstanceOf(InvalidEntryException.class)
                    .hasMessageStartingWith("$." + row[1]));
    assertThat(directory.view().radioLinks()).isEqualTo(before);
  }

  @Test
  void aLinksOwnUserIsItsAloneButARadioMayRoam() throws Exception {
    put("hill", FLEET);
    directory.putGroup("fire", json("{'members':[]}"));
    String apart = "'listen':'127.0.0.1:7',";
    for (String clash :
        List.of(
            "'user':'hill'",
            "'user':'engine'",
            "'units':[{'unit':1,'user':'hill'}]",
            "'user':'fire'")) {
      assertThatThrownBy(() -> put("valley", apart + clash), clash)
          .isInstanceOf(IdentityTakenException.class);
    }
    assertThatThrownBy(() -> directory.putGroup("engine", json("{'members':[]}")))
        .hasMessageEndingWith("a user of radio link hill");
    put("valley", apart + FLEET);
    assertThat(directory.view().linksOf(id("engine"))).hasSize(2);
  }

  @Test
  void radiosAreUsersAndMembersForAsLongAsTheLinkListsThem() throws Exception {
    directory.putGroup(
        "fire",
        json(
            "{'members':[{'id':'%s','priority':9},{'id':'%s','priority':1}]}"
                .formatted(id("hill").uri(), id("ladder").uri())));
    put("hill", FLEET);
    assertThat(directory.view().user(id("engine")).orElseThrow().credentials())
        .isEqualTo(new Credentials(null, null));
    assertThat(members().get(id("engine")).priority()).isEqualTo(9);
    assertThat(members().get(id("ladder")).priority()).isOne();

    put("hill", FLEET.replace("engine", "pump"));
    assertThat(directory.view().user(id("engine"))).isEmpty();
    assertThat(members()).containsOnlyKeys(id("hill"), id("ladder"), id("pump"));

    directory.putGroup("fire", json("{'members':[]}"));
    assertThat(members()).isEmpty();
    directory.putGroup("fire", json("{'members':[{'id':'%s'}]}".formatted(id("hill").uri())));
    assertThat(members()).hasSize(3);

    directory.deleteRadioLink("hill");
    assertThat(members()).containsOnlyKeys(id("hill"));
    assertThat(directory.view().user(id("hill"))).isEmpty();
  }
}
