package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.tenfour.floor.FloorLab.User;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.id.McpttId;

class FloorPropertiesTest {
  private static final Set<FloorMessageType> NEWS =
      Set.of(FloorMessageType.GRANTED, FloorMessageType.TAKEN, FloorMessageType.IDLE);

  @Test
  void neverTwoTalkersNoStuckFloorAndNoTimerLeft() {
    int stepsWithQueue = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      FloorLab lab =
          new FloorLab(
              Map.of("floor.t2", "2s", "floor.t3", seed % 3 + "s", "floor.queue-size", "3"));
      List<User> present = new ArrayList<>();
      for (int step = 0; step < 200; step++) {
        act(lab, present, random);
        check(lab, present, "seed " + seed + " step " + step);
        stepsWithQueue += lab.status.queue().isEmpty() ? 0 : 1;
      }
      if (seed % 2 == 0) {
        lab.pass(60_000);
        assertThat(lab.status).as("seed %d", seed).isEqualTo(FloorStatus.IDLE);
        assertThat(lab.clock.pending()).as("only T4 runs").isEqualTo(1);
      }
      lab.floor.close();
      assertThat(lab.clock.pending()).as("seed %d", seed).isZero();
    }
    assertThat(stepsWithQueue).isGreaterThan(4000);
  }

  private static void act(FloorLab lab, List<User> present, Random random) {
    int action = present.isEmpty() ? 0 : random.nextInt(21);
    if (action < 2) {
      FloorProfile profile = anyProfile(FloorLab.id("u" + lab.users.size()), random);
      FloorEntry.Kind kind =
          lab.users.isEmpty() ? FloorEntry.Kind.INITIATES : FloorEntry.Kind.JOINS;
      FloorEntry entry = new FloorEntry(kind, random.nextBoolean(), false);
      present.add(lab.join(profile, entry, random.nextInt(10) > 0));
      return;
    }
    User user = present.get(random.nextInt(present.size()));
    if (action == 2) {
      user.participant.leave();
      user.inbox.clear();
      present.remove(user);
    } else if (action == 20) {
      boolean withChannel = random.nextInt(10) > 0;
      if (!withChannel) {
        user.inbox.clear();
      }
      user.renegotiates(anyProfile(user.profile.user(), random), withChannel);
    } else if (action < 6) {
      lab.pass(random.nextInt(1500));
    } else if (action < 8) {
      user.speaks();
    } else if (action < 11) {
      present.stream().filter(one -> one.participant.holdsFloor()).forEach(User::speaks);
    } else if (user.hasChannel && action < 17) {
      user.presses(random.nextInt(20));
    } else if (user.hasChannel && action < 19) {
      user.releasesWithAck();
    } else if (user.hasChannel) {
      user.asksPosition();
    }
  }

  private static FloorProfile anyProfile(McpttId user, Random random) {
    return FloorLab.profile(
        user,
        random.nextInt(4) > 0,
        random.nextInt(4) > 0 ? OptionalInt.of(random.nextInt(16)) : OptionalInt.empty(),
        random.nextInt(8) == 0,
        false);
  }

  private static void check(FloorLab lab, List<User> present, String where) {
    List<User> talkers = present.stream().filter(user -> user.participant.holdsFloor()).toList();
    assertThat(talkers.size()).as(where).isLessThan(2);
    assertThat(lab.status.talkers())
        .as(where)
        .isEqualTo(talkers.stream().map(user -> user.profile.user()).toList());
    assertThat(talkers).as(where).allMatch(user -> user.hasChannel && !user.profile.receiveOnly());
    assertThat(lab.status.queue().isEmpty() || !talkers.isEmpty()).as(where).isTrue();
    for (User user : lab.users) {
      String truth =
          talkers.isEmpty()
              ? "IDLE"
              : talkers.contains(user) ? "GRANTED" : "TAKEN u" + lab.users.indexOf(talkers.get(0));
      if (!present.contains(user) || !user.hasChannel) {
        assertThat(user.inbox.size()).as(where).isZero();
      } else if (user != lab.users.get(0) || !lastNews(user).isEmpty() || !talkers.isEmpty()) {
        assertThat(lastNews(user)).as(where).isEqualTo(truth);
      }
    }
  }

  private static String lastNews(User user) {
    for (int i = user.inbox.size() - 1; i >= 0; i--) {
      FloorMessage message = user.inbox.get(i);
      if (NEWS.contains(message.type())) {
        return FloorLab.brief(message);
      }
    }
    return "";
  }
}
