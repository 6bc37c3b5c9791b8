package org.tenfour.sip.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tenfour.call.CallSummary;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.floor.FloorStatus;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.RefusedException;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.ConferenceInfo;
import org.tenfour.wire.xml.ConferenceInfo.User;

class RosterTest {
  private static final int ROOM = 4_000;
  private static final AliasId CHIEF = new AliasId("sip:chief@mcptt.example");

  private final Roster roster = new Roster(user(0));
  private List<User> known = List.of();
  private long version;

  @Test
  void aCallOfAThousandComesInPiecesAndAChangeInOneSmallOne() {
    List<McpttId> all = IntStream.range(0, 1000).mapToObj(RosterTest::user).toList();
    CallSummary call = call(all, List.of(), Map.of());
    assertThat(receive(call, true).partial()).isFalse();
    while (roster.hasMore()) {
      assertThat(receive(call, false).partial()).isTrue();
    }
    assertThat(known).extracting(User::id).isEqualTo(all);
    assertThat(roster.next(Attendance.of(call), false, ROOM)).isEmpty();

    ConferenceInfo change =
        receive(call(all.subList(0, 999), List.of(), Map.of(user(5), CHIEF)), false);
    assertThat(change.partial()).isTrue();
    assertThat(change.userCount()).isEqualTo(999);
    assertThat(change.users())
        .containsExactly(new User(user(999), false, null), new User(user(5), true, CHIEF));
  }

  @Test
  void theAnonymousAreCountedAndShownToThemselvesOnly() {
    List<McpttId> three = List.of(user(0), user(1), user(2));
    ConferenceInfo told = receive(call(three, three.subList(0, 2), Map.of(user(1), CHIEF)), true);

    assertThat(told.userCount()).isEqualTo(3);
    assertThat(known).containsExactly(new User(user(0), true, null), new User(user(2), true, null));
  }

  @Test
  void theSubscriberCatchesUpHoweverChangesAndRefreshesFall() {
    Random random = new Random(4575);
    for (int round = 0; round < 100; round++) {
      CallSummary call = null;
      for (int change = 0; change < 3; change++) {
        int oneIn = 1 + random.nextInt(12);
        List<McpttId> present = new ArrayList<>();
        IntStream.range(0, 120)
            .filter(number -> random.nextInt(oneIn) == 0)
            .forEach(number -> present.add(user(number)));
        call = call(present, List.of(), Map.of(user(random.nextInt(120)), CHIEF));
        roster.next(Attendance.of(call), random.nextInt(5) == 0, ROOM).ifPresent(this::apply);
      }
      for (var next = roster.next(Attendance.of(call), false, ROOM);
          next.isPresent();
          next = roster.next(Attendance.of(call), false, ROOM)) {
        apply(next.get());
      }
      Map<McpttId, AliasId> aliases = call.aliases();
      assertThat(known)
          .containsExactlyInAnyOrderElementsOf(
              call.participants().stream().map(id -> new User(id, true, aliases.get(id))).toList());
    }
  }

  @Test
  void aPartnersListIsCountedAndCannotGrowWithoutEnd() {
    GroupId group = new GroupId("sip:ems@county.example");
    List<User> most =
        IntStream.range(0, Attendance.MAX_USERS)
            .mapToObj(i -> new User(user(i), true, null))
            .toList();
    Attendance two =
        Attendance.after(group, null, new ConferenceInfo(group, 1, false, 3, most.subList(0, 2)));
    assertThat(two.participants()).containsExactly(user(0), user(1));
    assertThat(two.count()).isEqualTo(3);

    Attendance full = Attendance.after(group, two, new ConferenceInfo(group, 2, true, 0, most));
    ConferenceInfo more =
        new ConferenceInfo(group, 3, true, 0, List.of(new User(user(-1), true, null)));
    assertThatThrownBy(() -> Attendance.after(group, full, more))
        .isInstanceOf(RefusedException.class);
  }

  private ConferenceInfo receive(CallSummary call, boolean asked) {
    return apply(roster.next(Attendance.of(call), asked, ROOM).orElseThrow());
  }

  private ConferenceInfo apply(ConferenceInfo sent) {
    byte[] bytes = sent.toPart().bytes();
    ConferenceInfo read = ConferenceInfo.read(bytes);
    assertThat(bytes.length).isLessThan(ROOM + 400);
    assertThat(read.version()).isEqualTo(++version);
    known = read.applyTo(known);
    return read;
  }

  private static McpttId user(int number) {
    return new McpttId("sip:user-" + number + "@mcptt.example");
  }

  private static CallSummary call(
      List<McpttId> participants, List<McpttId> anonymous, Map<McpttId, AliasId> aliases) {
    return new CallSummary(
        new SessionId("s"),
        SessionType.PREARRANGED,
        new GroupId("sip:fire@mcptt.example"),
        user(0),
        Instant.EPOCH,
        Urgency.NORMAL,
        false,
        participants,
        List.of(),
        anonymous,
        aliases,
        FloorStatus.IDLE,
        null);
  }
}
