package org.tenfour.directory;

import static org.tenfour.directory.CallPolicy.DEFAULT;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Locale;
import org.tenfour.floor.FloorMode;

/** The fields of a group that say how its calls are run. */
final class PolicyJson {
  private static final int MAX_TALKERS = 10;
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
  private static final Duration LONGEST = Duration.ofDays(365);

  private PolicyJson() {}

  static void write(CallPolicy policy, ObjectNode json) {
    json.put("minimumToStart", policy.minimumToStart())
        .put("minimumAffiliated", policy.minimumAffiliated())
        .put("onMissingRequired", policy.abandonWithoutRequired() ? "abandon" : "proceed")
        .put("answerEarly", policy.answerEarly())
        .put("preconfiguredOnly", policy.preconfiguredOnly())
        .put("allowEmergencyCall", policy.allowEmergencyCall())
        .put("allowImminentPerilCall", policy.allowImminentPerilCall())
        .put("allowEmergencyAlert", policy.allowEmergencyAlert())
        .put("floorMode", policy.floorMode().name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .put("maxTalkers", policy.maxTalkers())
        .put("homedInIwf", policy.homedInIwf());
    json.set("requiredTimeout", Fields.inSeconds(policy.requiredTimeout()));
    json.set("maxDuration", policy.maxDuration().map(Fields::inSeconds).orElse(json.nullNode()));
    json.set("emergencyTimeout", Fields.inSeconds(policy.emergencyTimeout()));
  }

  static CallPolicy read(Fields fields) {
    return new CallPolicy(
        fields.number("minimumToStart", 1, GroupJson.MAX_MEMBERS).orElse(DEFAULT.minimumToStart()),
        fields
            .number("minimumAffiliated", 0, GroupJson.MAX_MEMBERS)
            .orElse(DEFAULT.minimumAffiliated()),
        fields.seconds("requiredTimeout", LONGEST_WAIT).orElse(DEFAULT.requiredTimeout()),
        abandons(fields),
        fields.seconds("maxDuration", LONGEST),
        fields.seconds("emergencyTimeout", LONGEST).orElse(DEFAULT.emergencyTimeout()),
        fields.flag("answerEarly").orElse(DEFAULT.answerEarly()),
        fields.flag("preconfiguredOnly").orElse(DEFAULT.preconfiguredOnly()),
        fields.flag("allowEmergencyCall").orElse(DEFAULT.allowEmergencyCall()),
        fields.flag("allowImminentPerilCall").orElse(DEFAULT.allowImminentPerilCall()),
        fields.flag("allowEmergencyAlert").orElse(DEFAULT.allowEmergencyAlert()),
        floorMode(fields),
        fields.number("maxTalkers", 2, MAX_TALKERS).orElse(DEFAULT.maxTalkers()),
        fields.flag("homedInIwf").orElse(DEFAULT.homedInIwf()));
  }

  /** Refuses what no call of this group could ever satisfy or use. */
  static void checkAgainst(Group group, Fields fields) {
    CallPolicy policy = group.policy();
    if (policy.minimumAffiliated() > group.members().size()) {
      throw fields.invalid("minimumAffiliated", "is more than the number of members");
    }
    if (policy.maxTalkers() != DEFAULT.maxTalkers()
        && policy.floorMode() != FloorMode.MULTI_TALKER) {
      throw fields.invalid("maxTalkers", "needs floorMode multi-talker");
    }
    if (policy.answerEarly()) {
      requirePrearranged(group, fields, "answerEarly");
    }
    if (policy.minimumToStart() > DEFAULT.minimumToStart()) {
      requirePrearranged(group, fields, "minimumToStart");
      if (policy.minimumToStart() >= group.members().size()) {
        throw fields.invalid("minimumToStart", "is more than the members besides the caller");
      }
      if (policy.minimumToStart() >= group.maxParticipants()) {
        throw fields.invalid("minimumToStart", "leaves the caller no place in maxParticipants");
      }
    }
    if (policy.abandonWithoutRequired()) {
      requirePrearranged(group, fields, "onMissingRequired");
      if (group.members().values().stream().filter(Member::required).count()
          > group.maxParticipants()) {
        throw fields.invalid(
            "onMissingRequired",
            "would abandon every call, as more members are required than maxParticipants");
      }
    }
  }

  private static void requirePrearranged(Group group, Fields fields, String field) {
    if (group.type() != Group.Type.PREARRANGED) {
      throw fields.invalid(field, "needs type prearranged, as a chat call invites nobody");
    }
  }

  private static boolean abandons(Fields fields) {
    return switch (fields.text("onMissingRequired").orElse("proceed")) {
      case "proceed" -> false;
      case "abandon" -> true;
      default -> throw fields.invalid("onMissingRequired", "expected proceed or abandon");
    };
  }

  private static FloorMode floorMode(Fields fields) {
    return switch (fields.text("floorMode").orElse("normal")) {
      case "normal" -> FloorMode.NORMAL;
      case "dual" -> FloorMode.DUAL;
      case "audio-cut-in" -> FloorMode.AUDIO_CUT_IN;
      case "multi-talker" -> FloorMode.MULTI_TALKER;
      default ->
          throw fields.invalid("floorMode", "expected normal, dual, audio-cut-in or multi-talker");
    };
  }
}
