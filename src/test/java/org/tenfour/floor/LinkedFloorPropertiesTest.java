package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tenfour.floor.FloorLab.User;
import org.tenfour.wire.floor.FloorMessageType;

/** One controlling floor and three others, over lossy links that come and go. */
class LinkedFloorPropertiesTest {
  private static final Map<String, String> SETTINGS =
      Map.of("floor.t2", "15s", "floor.queue-size", "3");
  private static final int[] BITS = {0x8400, 0x8400, 0x8400, 0x8000, 0x1400};
  private static final int SEEDS = 400;

  private Random random;
  private FloorLab top;
  private List<Site> sites;
  private int limit;
  private int lossPercent;
  private String where;
  private int emergencies;
  private int calmAtLimit;
  private int linksLost;

  private static final class Site {
    final List<User> present = new ArrayList<>();
    FloorLab lab;
    int limit;
    Link link;

    List<User> talkers() {
      return present.stream().filter(user -> user.participant.holdsFloor()).toList();
    }
  }

  @ParameterizedTest
  @EnumSource
  void neverTooManyTalkersNoStuckFloorNoEmergencyUnheardAndNoTimerLeft(FloorMode mode) {
    for (int seed = 0; seed < SEEDS; seed++) {
      build(mode, seed);
      for (int step = 1; step <= 300; step++) {
        where = "seed " + seed + " step " + step;
        act(sites.get(random.nextInt(sites.size())));
        if (step % 60 == 0) {
          calmDown();
          checkTalkers();
          checkThatAnEmergencyIsHeard();
        }
        lossPercent = seed % 3 * 15;
      }
      if (seed % 2 == 0) {
        checkThatAllFallsIdle();
      }
      sites.forEach(site -> site.lab.floor.close());
      assertThat(top.clock.pending()).as(where).isZero();
    }
    assertThat(emergencies).isGreaterThan(SEEDS);
    assertThat(calmAtLimit).isGreaterThan(SEEDS / 4);
    assertThat(linksLost).isGreaterThan(SEEDS / 10);
  }

  private void build(FloorMode mode, int seed) {
    random = new Random(seed);
    limit = limit(mode);
    top = new FloorLab(SETTINGS, new FloorRules(mode, limit, seed % 11 == 0, false));
    sites = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      Site site = new Site();
      FloorMode own = i == 0 ? mode : FloorMode.values()[random.nextInt(4)];
      site.limit = limit(own);
      FloorRules rules = new FloorRules(own, site.limit, random.nextInt(10) == 0, false);
      site.lab = i == 0 ? top : new FloorLab(SETTINGS, rules, top.clock);
      sites.add(site);
      enter(site);
      enter(site);
    }
  }

  private static int limit(FloorMode mode) {
    return mode == FloorMode.MULTI_TALKER ? 3 : mode == FloorMode.DUAL ? 2 : 1;
  }

  private void enter(Site site) {
    int number = sites.indexOf(site) * 1000 + site.lab.users.size();
    FloorProfile profile =
        random.nextInt(5) == 0
            ? FloorLab.chiefAndMedic("u" + number, true, true)
            : FloorPropertiesTest.anyProfile(FloorLab.id("u" + number), random);
    FloorEntry.Kind kind =
        site.present.isEmpty() ? FloorEntry.Kind.INITIATES : FloorEntry.Kind.JOINS;
    User user = site.lab.join(profile, new FloorEntry(kind, random.nextInt(3) == 0, false));
    user.ssrc = 10 * number + 10_000;
    site.present.add(user);
  }

  private void act(Site site) {
    User user = site.present.get(random.nextInt(site.present.size()));
    int action = random.nextInt(30);
    if (action < 2 && site.lab != top && site.link == null) {
      site.link = new Link(top, site.lab);
      site.link.up.loses = message -> random.nextInt(100) < lossPercent;
      site.link.down.loses = site.link.up.loses;
    } else if (action == 2 && site.link != null && random.nextBoolean()) {
      unlink(site);
    } else if (action == 3) {
      enter(site);
    } else if (action == 4 && site.present.size() > 2) {
      user.participant.leave();
      site.present.remove(user);
    } else if (action == 5) {
      user.becomes(Urgency.values()[random.nextInt(3)]);
      user.participant.requestImplicitly(false);
    } else if (action == 6) {
      user.asksPosition();
    } else if (action == 7) {
      speak(site, user);
    } else if (action < 10) {
      user.releases();
    } else if (action < 12) {
      site.talkers().forEach(User::releases);
    } else if (action < 19) {
      user.presses(random.nextInt(20), BITS[random.nextInt(BITS.length)]);
    } else if (action < 22) {
      top.pass(random.nextInt(500));
    } else if (action < 25) {
      talkFor(100 * random.nextInt(6));
    } else if (site.link != null) {
      site.link.up.deliver(site.link.trunk);
      site.link.down.deliver(site.link.uplink);
    }
  }

  private void unlink(Site site) {
    linksLost += site.link.lost ? 1 : 0;
    site.link.close();
    site.link = null;
  }

  /** Returns the sites that the packet reached. */
  private List<Site> speak(Site site, User user) {
    List<Site> reached = new ArrayList<>();
    if (user.speaks() != VoiceVerdict.FORWARD) {
      return reached;
    }
    reached.add(site);
    int ssrc = user.participant.relayedSsrc(user.ssrc + 1000);
    Link link = site.link;
    if (link != null
        && link.uplink.carries(user.participant)
        && link.trunk.voice(ssrc) == VoiceVerdict.FORWARD) {
      reached.add(sites.get(0));
    }
    if (reached.contains(sites.get(0))) {
      for (Site other : linked().filter(one -> one != site).toList()) {
        if (other.link.uplink.voice(ssrc) == VoiceVerdict.FORWARD) {
          reached.add(other);
        }
      }
    }
    return reached;
  }

  private Stream<Site> linked() {
    return sites.stream().filter(site -> site.link != null);
  }

  private List<Site> joined() {
    return sites.stream().filter(site -> site.link != null || site.lab == top).toList();
  }

  private void deliverAll() {
    for (int round = 0; linked().filter(site -> site.link.deliver()).count() > 0; round++) {
      assertThat(round).as("messages answer each other for ever, %s", where).isLessThan(50);
    }
    linked().filter(site -> site.link.lost).toList().forEach(this::unlink);
  }

  private void talkFor(int millis) {
    for (int left = millis; left > 0; left -= 100) {
      deliverAll();
      sites.forEach(site -> site.talkers().forEach(user -> speak(site, user)));
      top.pass(100);
    }
    deliverAll();
  }

  private void calmDown() {
    lossPercent = 0;
    talkFor(5000);
  }

  private void checkTalkers() {
    int talkers = joined().stream().mapToInt(site -> site.talkers().size()).sum();
    assertThat(talkers).as(where).isLessThanOrEqualTo(limit);
    calmAtLimit += talkers == limit && linked().count() > 0 ? 1 : 0;
    for (Site site : sites) {
      if (!joined().contains(site)) {
        assertThat(site.lab.status.talkers()).as(where).hasSize(site.talkers().size());
        assertThat(site.talkers().size()).as(where).isLessThanOrEqualTo(site.limit);
      }
      assertThat(site.talkers()).as(where).noneMatch(user -> user.profile.receiveOnly());
    }
  }

  /** Unless another emergency is in the way, it takes half a second. */
  private void checkThatAnEmergencyIsHeard() {
    Site site = joined().get(random.nextInt(joined().size()));
    User user = site.present.get(random.nextInt(site.present.size()));
    if (user.profile.receiveOnly() || user.participant.holdsFloor()) {
      return;
    }
    sites.forEach(any -> any.present.forEach(one -> one.becomes(Urgency.NORMAL)));
    user.releases();
    deliverAll();
    user.becomes(Urgency.EMERGENCY);
    user.presses(0, 0x8000);
    talkFor(500);
    assertThat(speak(site, user))
        .as(
            "%s: %s after %s",
            where,
            user.profile,
            user.inbox.stream()
                .skip(Math.max(0, user.inbox.size() - 8))
                .map(FloorLab::brief)
                .toList())
        .containsExactlyInAnyOrderElementsOf(joined());
    if (!user.profile.anonymous()) {
      for (Site other : joined()) {
        assertThat(other.lab.status.talkers()).as(where).contains(user.profile.user());
      }
    }
    emergencies += site.link == null ? 0 : 1;
  }

  /** Nobody releases, so timers alone must do it. */
  private void checkThatAllFallsIdle() {
    for (int step = 0; step < 1200; step++) {
      lossPercent = step < 100 ? lossPercent : 0;
      deliverAll();
      top.pass(100);
    }
    for (Site site : sites) {
      assertThat(site.lab.status).as(where).isEqualTo(FloorStatus.IDLE);
      assertThat(site.lab.inactivities).as(where).isPositive();
      for (User user : site.present) {
        assertThat(FloorPropertiesTest.talkersShownTo(user)).as(where).isEmpty();
        assertThat(user.inbox).as(where).anyMatch(one -> one.type() == FloorMessageType.IDLE);
      }
    }
    assertThat(top.clock.pending()).as("only T4 runs, %s", where).isEqualTo(sites.size());
  }
}
