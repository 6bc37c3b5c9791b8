package org.tenfour.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.directory.StoredDirectoryTest.json;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.Outside;
import org.tenfour.directory.Credentials.Digests;
import org.tenfour.wire.id.McpttId;

class DirectoryJsonTest {
  private static final String DOMAIN = "mcptt.example";

  @Test
  void defaultsAreThoseOfTheContract() throws Exception {
    assertThat(UserJson.write(UserJson.read("alice", json("{'password': 'p'}"), DOMAIN, null)))
        .isEqualTo(
            json(
                """
                {'name': 'alice', 'id': 'sip:alice@mcptt.example', 'displayName': 'alice',
                 'publicId': 'sip:alice@mcptt.example', 'hasPassword': true, 'hasAka': false,
                 'maxAffiliations': 20, 'maxGroupCalls': 4, 'permissions': {},
                 'organization': 'mcptt.example', 'implicitAffiliations': [],
                 'maxFunctionalAliases': 5, 'locationReporting': {},
                 'privateCalls': {'maxCalls': 4, 'maxDuration': 3600, 'hangTime': 30, 'priority': 5,
                                  'mayCall': [], 'mayBeCalledBy': [], 'transferTargets': []}}
                """));
    Group group = GroupJson.read("fire", json("{'members': [{'id': 'tel:a'}]}"), DOMAIN);
    assertThat(group.id().uri()).isEqualTo("sip:fire@mcptt.example");
    assertThat(group.type()).isEqualTo(Group.Type.PREARRANGED);
    assertThat(group.policy()).isEqualTo(CallPolicy.DEFAULT);
    assertThat(group.maxParticipants()).isEqualTo(1000);
    assertThat(group.members().values())
        .containsExactly(new Member(new McpttId("tel:a"), 5, false, false, true, true, true, true));
  }

  @Test
  void everyFieldOfAGroupIsWrittenAsItWasRead() throws Exception {
    String text =
        """
        {'name': 'fire', 'id': 'tel:g1', 'displayName': 'Fire <1> & co', 'type': 'prearranged',
         'minimumToStart': 1, 'minimumAffiliated': 2, 'requiredTimeout': 0.25,
         'onMissingRequired': 'abandon', 'maxDuration': 90, 'emergencyTimeout': 600.5,
         'regroup': 'list-members', 'constituents': [], 'homedInIwf': true,
         'answerEarly': true, 'preconfiguredOnly': true, 'allowEmergencyCall': false,
         'allowImminentPerilCall': true, 'allowEmergencyAlert': false,
         'floorMode': 'multi-talker', 'maxTalkers': 3,
         'area': {'type': 'Circle', 'coordinates': [2.5, 48.5], 'radius': 10.5},
         'maxParticipants': 7, 'releaseWhenInitiatorLeaves': true, 'disabled': true,
         'members': [{'id': 'tel:a', 'priority': 0, 'required': true, 'receiveOnly': false,
                      'mayInitiate': false, 'mayJoin': true, 'mayMultiTalk': false, 'mayWatch': true},
                     {'id': 'tel:b', 'priority': 255, 'required': false, 'receiveOnly': true,
                      'mayInitiate': true, 'mayJoin': false, 'mayMultiTalk': true, 'mayWatch': false}]}
        """;
    assertThat(GroupJson.write(GroupJson.read("fire", json(text), DOMAIN))).isEqualTo(json(text));
  }

  /** The MD5 value is the HA1 behind the example of RFC 2617 3.5; the others are coreutils'. */
  @Test
  void digestsAreThoseThatClientsCompute() {
    assertThat(Digests.of("Mufasa", "testrealm@host.com", "Circle Of Life").md5Plain())
        .isEqualTo("939e7578ed9e3c518a452acee763bce9");
    assertThat(Digests.of("alice", DOMAIN, "p\u00e4ss"))
        .isEqualTo(
            new Digests(
                "e2dfc5017deb77cad7a5678c9b59cdcd",
                "d05852a8f2169d3a8202382a8c24cea0",
                "b912dfd2c8bd52634d7169e22e71bb742e0b1c3b2a52fdd0b5ac77a75b48756a",
                "70e23151fad8f47855a5dc6b11d8ef84815a052ef09513b2776b12c31d28e26f"));
  }

  @Test
  void everyPermissionOfTheUserProfileSchemaIsKnown() throws Exception {
    String schema = Files.readString(Outside.reference("xsd/mcptt-user-profile-rel13.xsd"));
    List<String> names =
        Pattern.compile("name=\"(allow-[\\w-]+)\"")
            .matcher(schema)
            .results()
            .map(name -> name.group(1))
            .toList();
    assertThat(names).hasSizeGreaterThan(30);
    assertThat(Arrays.stream(Permission.values()).map(Permission::key)).containsAll(names);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          []|$: expected a JSON object
          {}|$.password: a new user needs a password or aka
          {'pasword': 'hunter2'}|$.pasword: unknown field; did you mean password?
          {'password': ''}|$.password: expected 1 to 1024 characters
          {'password': ['hunter2']}|$.password: expected a string
          {'name': 'bob'}|$.name: differs from the name in the URL
          {'id': 'alice'}|$.id: MCPTT ID is not a sip: or tel: URI
          {'displayName': 'a\\r\\nb'}|$.displayName: expected up to 200 printable
          {'displayName': '\\ud800'}|$.displayName: expected up to 200 printable
          {'aka': {'k': 'hunter2'}}|$.aka.k: expected 32 hexadecimal digits
          {'aka': {'op': 'hunter2'}}|$.aka.op: unknown field; did you mean opc?
          {'organization': 'a\\nb'}|$.organization: expected up to 200 printable
          {'implicitAffiliations': [7]}|$.implicitAffiliations[0]: expected a string
          {'implicitAffiliations': ['fire']}|$.implicitAffiliations[0]:
          {'implicitAffiliations': ['tel:g', 'TEL:g']}|$.implicitAffiliations[1]: tel:g is listed twice
          {'password': 'p', 'implicitAffiliations': ['tel:g'], 'maxAffiliations': 0}|$.implicitAffiliations: lists more groups than maxAffiliations
          {'locationReporting': {'intervall': 5}}|$.locationReporting.intervall: unknown field; did you mean interval?
          {'privateCalls': {'hangtime': 5}}|$.privateCalls.hangtime: unknown field; did you mean hangTime?
          {'privateCalls': {'hangTime': 0}}|$.privateCalls.hangTime: expected a number of seconds from 0.001 to 86400
          {'maxGroupCalls': 1.5}|$.maxGroupCalls: expected a whole number from 0 to 10000
          {'maxGroupCalls': 4294967297}|$.maxGroupCalls: expected a whole number
          {'maxGroupCalls': '4'}|$.maxGroupCalls: expected a whole number
          {'permissions': {'allow-regroup': 1}}|$.permissions.allow-regroup: expected true or false
          {'permissions': {'regroup': true}}|$.permissions.regroup: unknown permission; did you mean allow-regroup?
          """)
  void aBadUserIsRefusedWithThePathAndNoSecret(String text, String message) {
    assertThatThrownBy(() -> UserJson.read("alice", json(text), DOMAIN, null))
        .isInstanceOf(InvalidEntryException.class)
        .hasMessageStartingWith(message)
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {}|$.members: is required
          {'member': []}|$.member: unknown field; did you mean members?
          {'members': {}}|$.members: expected an array
          {'members': ['tel:a']}|$.members[0]: expected a JSON object
          {'members': [{}]}|$.members[0].id: is required
          {'members': [{'id': 'tel:a'}, {'id': 'TEL:a'}]}|$.members[1].id: tel:a is listed twice
          {'members': [{'id': 'tel:a', 'priority': 256}]}|$.members[0].priority: expected a whole number from 0 to 255
          {'members': [{'id': 'tel:a', 'receiveonly': true}]}|$.members[0].receiveonly: unknown field; did you mean receiveOnly?
          {'members': [], 'floorMode': 'duo'}|$.floorMode: expected normal, dual
          {'members': [], 'onMissingRequired': 'wait'}|$.onMissingRequired: expected proceed or abandon
          {'members': [], 'maxDuration': 0}|$.maxDuration: expected a number of seconds from 0.001
          {'members': [], 'requiredTimeout': '5s'}|$.requiredTimeout: expected a number of seconds
          {'members': [], 'maxTalkers': 3}|$.maxTalkers: needs floorMode multi-talker
          {'members': [], 'minimumAffiliated': 1}|$.minimumAffiliated: is more than the number of members
          {'members': [], 'type': 'chat', 'answerEarly': true}|$.answerEarly: needs type prearranged
          {'members': [], 'type': 'chat', 'minimumToStart': 2}|$.minimumToStart: needs type prearranged
          {'members': [], 'type': 'chat', 'onMissingRequired': 'abandon'}|$.onMissingRequired: needs type prearranged
          {'members': [{'id': 'tel:a'}, {'id': 'tel:b'}], 'minimumToStart': 2}|$.minimumToStart: is more than the members
          {'members': [{'id': 'tel:a'}, {'id': 'tel:b'}, {'id': 'tel:c'}], 'minimumToStart': 2, 'maxParticipants': 2}|$.minimumToStart: leaves the caller no place in maxParticipants
          {'members': [{'id': 'tel:a', 'required': true}, {'id': 'tel:b', 'required': true}], 'onMissingRequired': 'abandon', 'maxParticipants': 1}|$.onMissingRequired: would abandon every call
          {'members': [], 'regroup': 'maybe'}|$.regroup: expected allow, list-members or refuse
          {'constituents': []}|$.members: is required
          {'constituents': ['tel:g'], 'members': [{'id': 'tel:a'}]}|$.members: must be empty in a temporary group
          {'members': [], 'type': 'open'}|$.type: expected prearranged or chat
          """)
  void aBadGroupIsRefusedWithThePath(String text, String message) {
    assertThatThrownBy(() -> GroupJson.read("fire", json(text), DOMAIN))
        .isInstanceOf(InvalidEntryException.class)
        .hasMessageStartingWith(message);
  }
}
