package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tenfour.floor.FloorLab.User;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.id.McpttId;

class FloorPropertiesTest {
  private static final int[] BITS = {0x8400, 0x8400, 0x8400, 0x8000, 0x1400, 0x1000, 0x0C00};
  private static final Set<FloorMessageType> NEWS =
      Set.of(FloorMessageType.GRANTED, FloorMessageType.TAKEN, FloorMessageType.IDLE);

  private FloorRules rules;
  private Unheard backlog;

  @ParameterizedTest
  @EnumSource
  void neverTooManyTalkersNoStuckFloorNoEmergencyKeptWaitingAndNoTimerLeft(FloorMode mode) {
    int stepsWithQueue = 0;
    int stepsAtLimit = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      int limit = mode == FloorMode.MULTI_TALKER ? 3 : mode == FloorMode.DUAL ? 2 : 1;
      rules = new FloorRules(mode, limit, seed % 7 == 0, seed % 5 == 0);
      backlog = new Unheard();
      FloorLab lab =
          new FloorLab(
              Map.of("floor.t2", "2s", "floor.t3", seed % 3 + "s", "floor.queue-size", "3"), rules);
      List<User> present = new ArrayList<>();
      for (int step = 0; step < 200; step++) {
        act(lab, present, random);
        check(lab, present, "seed " + seed + " step " + step);
        stepsWithQueue += lab.status.queue().isEmpty() ? 0 : 1;
        stepsAtLimit += lab.status.talkers().size() == limit ? 1 : 0;
      }
      playBacklog(lab);
      if (seed % 2 == 0) {
        lab.pass(60_000);
        assertThat(lab.status).as("seed %d", seed).isEqualTo(FloorStatus.IDLE);
        assertThat(lab.clock.pending()).as("only T4 runs").isEqualTo(1);
      }
      lab.floor.close();
      assertThat(lab.clock.pending()).as("seed %d", seed).isZero();
    }
    assertThat(stepsAtLimit).isGreaterThan(2000);
    if (mode == FloorMode.AUDIO_CUT_IN) {
      assertThat(stepsWithQueue).isZero();
    } else {
      assertThat(stepsWithQueue).isGreaterThan(4000);
    }
  }

  private void playBacklog(FloorLab lab) {
    if (!backlog.empty) {
      backlog.empty = true;
      lab.floor.backlogPlayed();
    }
  }

  private void act(FloorLab lab, List<User> present, Random random) {
    int action = present.isEmpty() ? 0 : random.nextInt(26);
    if (action < 2) {
      FloorProfile profile = anyProfile(FloorLab.id("u" + lab.users.size()), random);
      FloorEntry.Kind kind =
          lab.users.isEmpty() ? FloorEntry.Kind.INITIATES : FloorEntry.Kind.JOINS;
      FloorEntry entry = new FloorEntry(kind, random.nextBoolean(), false);
      present.add(lab.join(profile, entry, random.nextInt(10) > 0));
      if (rules.buffered() && lab.users.size() == 1) {
        present.get(0).participant.delayBy(backlog);
      }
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
    } else if (action == 21) {
      lab.floor.setUrgency(Urgency.values()[random.nextInt(3)]);
    } else if (action == 22) {
      user.becomes(anyUrgency(random));
    } else if (action == 23) {
      user.becomes(Urgency.values()[1 + random.nextInt(2)]);
      ImplicitOutcome outcome = user.participant.requestImplicitly(false);
      assertThat(outcome == ImplicitOutcome.GRANTED).isEqualTo(user.participant.holdsFloor());
      assertThat(outcome == ImplicitOutcome.QUEUED)
          .isEqualTo(lab.status.queue().contains(user.profile.user()));
    } else if (action == 24) {
      playBacklog(lab);
    } else if (action == 25) {
      checkThatAnEmergencyIsHeard(lab, user, present);
    } else if (action < 6) {
      lab.pass(random.nextInt(1500));
    } else if (action < 8) {
      user.speaks();
    } else if (action < 11) {
      present.stream().filter(one -> one.participant.holdsFloor()).forEach(User::speaks);
      backlog.empty &= !(rules.buffered() && lab.users.get(0).participant.holdsFloor());
    } else if (user.hasChannel && action < 17) {
      user.presses(random.nextInt(20), BITS[random.nextInt(BITS.length)]);
    } else if (user.hasChannel && action < 19) {
      user.releasesWithAck();
    } else if (user.hasChannel) {
      user.asksPosition();
    }
  }

  /** Unless another emergency is in the way, it takes half a second at most. */
  private void checkThatAnEmergencyIsHeard(FloorLab lab, User user, List<User> present) {
    if (!user.hasChannel
        || user.profile.receiveOnly()
        || present.size() < 2
        || user.participant.holdsFloor()) {
      return;
    }
    lab.users.stream().filter(one -> one != user).forEach(one -> one.becomes(Urgency.NORMAL));
    int told = user.inbox.size();
    FloorStatus before = lab.status;
    user.becomes(Urgency.EMERGENCY);
    user.presses(0, 0x8000);
    lab.pass(500);
    assertThat(user.participant.holdsFloor())
        .as("%s after %s: %s", user.profile, before, user.inbox.subList(told, user.inbox.size()))
        .isTrue();
    user.becomes(Urgency.NORMAL);
  }

  private static Urgency anyUrgency(Random random) {
    return Urgency.values()[Math.max(0, random.nextInt(8) - 5)];
  }

  static FloorProfile anyProfile(McpttId user, Random random) {
    return new FloorProfile(
        user,
        random.nextInt(4) > 0,
        random.nextInt(4) > 0 ? OptionalInt.of(random.nextInt(16)) : OptionalInt.empty(),
        random.nextInt(8) == 0,
        false,
        anyUrgency(random),
        random.nextInt(4) > 0,
        List.of(),
        false);
  }

  private void check(FloorLab lab, List<User> present, String where) {
    User initiator = lab.users.get(0);
    List<User> talkers = present.stream().filter(user -> user.participant.holdsFloor()).toList();
    List<User> heard =
        lab.users.stream()
            .filter(user -> talkers.contains(user) || (user == initiator && !backlog.empty))
            .toList();
    assertThat(heard.size()).as(where).isLessThanOrEqualTo(rules.maxTalkers());
    assertThat(lab.status.talkers())
        .as(where)
        .containsExactlyInAnyOrderElementsOf(
            heard.stream().map(user -> user.profile.user()).toList());
    assertThat(talkers)
        .as(where)
        .allMatch(user -> user.hasChannel && !user.profile.receiveOnly())
        .allMatch(
            user ->
                !rules.broadcast()
                    || user == initiator
                    || user.profile.urgency() == Urgency.EMERGENCY);
    assertThat(lab.status.queue().isEmpty() || !heard.isEmpty()).as(where).isTrue();
    for (User user : lab.users) {
      List<McpttId> others = new ArrayList<>(lab.status.talkers());
      others.remove(user.profile.user());
      if (!present.contains(user) || !user.hasChannel) {
        assertThat(user.inbox.size()).as(where).isZero();
      } else if (talkers.contains(user)) {
        assertThat(believesItTalks(user)).as(where).isTrue();
      } else if (user.inbox.stream().anyMatch(message -> NEWS.contains(message.type()))) {
        List<String> shown = talkersShownTo(user);
        shown.remove(user.profile.user().uri());
        assertThat(shown)
            .as(where)
            .containsExactlyInAnyOrderElementsOf(others.stream().map(McpttId::uri).toList());
        assertThat(believesItTalks(user)).as(where).isFalse();
      } else {
        boolean waits = lab.status.queue().contains(user.profile.user());
        assertThat(waits || (user == initiator && others.isEmpty())).as(where).isTrue();
      }
    }
  }

  /** A talker keeps talking through news of the others, unless it has released or been revoked. */
  private boolean believesItTalks(User user) {
    boolean talks = false;
    for (FloorMessage message : user.inbox) {
      int bits = message.get(FloorField.INDICATOR).map(FloorIndicator::bits).orElse(0);
      boolean shared = (bits & 0x0280) != 0 && user.participant.holdsFloor();
      if (message.type() == FloorMessageType.GRANTED) {
        talks = true;
      } else if (NEWS.contains(message.type()) && !shared) {
        talks = false;
      }
    }
    return talks;
  }

  /** What a display would show after all the messages so far. */
  static List<String> talkersShownTo(User user) {
    List<String> shown = new ArrayList<>();
    for (FloorMessage message : user.inbox) {
      switch (message.type()) {
        case IDLE -> shown.clear();
        case GRANTED -> shown.removeIf(other -> (FloorLab.bits(message) & 0x0280) == 0);
        case RELEASE_MULTI_TALKER -> shown.remove(message.get(FloorField.USER_ID).orElseThrow());
        case TAKEN -> {
          String party = message.get(FloorField.GRANTED_PARTY).orElse(Request.ANONYMOUS);
          if ((FloorLab.bits(message) & 0x0200) == 0) {
            shown.clear();
          }
          shown.remove(party);
          shown.addAll(message.get(FloorField.GRANTED_USERS).orElse(List.of(party)));
        }
        default -> {}
      }
    }
    return shown;
  }
}
