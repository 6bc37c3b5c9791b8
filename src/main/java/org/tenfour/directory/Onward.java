package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.tenfour.wire.id.McpttId;

/**
 * Where a user's private calls may be sent on.
 *
 * @param transferTargets the users and functional aliases to which a call may be transferred
 *     without allow-call-transfer-to-any-user
 */
public record Onward(Optional<Forwarding> forwarding, List<McpttId> transferTargets) {
  public static final Onward NONE = new Onward(Optional.empty(), List.of());

  private static final int MAX_TARGETS = 1000;
  private static final Duration DEFAULT_NO_ANSWER_TIME = Duration.ofSeconds(20);

  /** When the server forwards a call. */
  public enum Condition {
    IMMEDIATE,
    /** Also when the user cannot be reached. */
    NO_ANSWER,
    UNREACHABLE;

    String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * The call-forwarding elements of the user profile.
   *
   * @param target an MCPTT ID, or a functional alias
   * @param noAnswerTime TNP1
   */
  public record Forwarding(
      Condition condition, McpttId target, boolean toAlias, Duration noAnswerTime) {}

  public Onward {
    transferTargets = List.copyOf(transferTargets);
  }

  static Onward read(Fields policy) {
    return new Onward(
        policy.object("forwarding").map(Onward::forwarding),
        List.copyOf(
            policy.identities("transferTargets", MAX_TARGETS, McpttId::new).orElse(Set.of())));
  }

  void write(ObjectNode policy) {
    forwarding.ifPresent(
        rule ->
            policy
                .putObject("forwarding")
                .put("condition", rule.condition().key())
                .put("target", rule.target().uri())
                .put("toAlias", rule.toAlias())
                .set("noAnswerTime", Fields.inSeconds(rule.noAnswerTime())));
    ArrayNode targets = policy.putArray("transferTargets");
    transferTargets.forEach(target -> targets.add(target.uri()));
  }

  private static Forwarding forwarding(Fields fields) {
    String condition = fields.text("condition").orElse("");
    Optional<McpttId> target = fields.identity("target", McpttId::new);
    boolean toAlias = fields.flag("toAlias").orElse(false);
    Duration time =
        fields.seconds("noAnswerTime", Duration.ofHours(1)).orElse(DEFAULT_NO_ANSWER_TIME);
    fields.refuseOthers("field");
    return new Forwarding(
        Stream.of(Condition.values())
            .filter(one -> one.key().equals(condition))
            .findFirst()
            .orElseThrow(
                () -> fields.invalid("condition", "expected immediate, no-answer or unreachable")),
        target.orElseThrow(() -> fields.invalid("target", "is required")),
        toAlias,
        time);
  }
}
