package org.tenfour.call;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * A request for a call between two users.
 *
 * @param type private, first-to-answer or ambient-listening
 * @param targets the entries of the resource list: users, or one functional alias
 * @param terms null when the MCPTT speech codec was not offered
 * @param floorControl false for full duplex
 * @param particulars further mcptt-info for the called user: which alias is called, and the {@link
 *     PrivateService#elements} of services
 */
public record PrivateRequest(
    SessionType type,
    List<McpttId> targets,
    @Nullable MediaTerms terms,
    boolean floorControl,
    Commencement commencement,
    Indications indications,
    McpttInfo particulars,
    Enclosures enclosures) {
  public static final int MAX_TARGETS = 100;

  /** For the BYE to whoever has answered, but not first. */
  public static final McpttInfo NOT_SELECTED =
      McpttInfo.EMPTY.with(McpttParam.RELEASE_REASON, "not selected for call");

  public PrivateRequest {
    targets = List.copyOf(targets);
  }

  /** An ordinary private call. */
  public static PrivateRequest to(
      McpttId target,
      MediaTerms terms,
      boolean floorControl,
      Commencement commencement,
      Indications indications) {
    return new PrivateRequest(
        SessionType.PRIVATE,
        List.of(target),
        terms,
        floorControl,
        commencement,
        indications,
        McpttInfo.EMPTY,
        Enclosures.NONE);
  }

  /** TS 29.379 11.1.3.2 steps 2 and 3. */
  public void checkTargets() {
    boolean several = type == SessionType.FIRST_TO_ANSWER && !isToAlias();
    if (targets.isEmpty() || (targets.size() > 1 && !several)) {
      throw Warning.NO_CALLED_PARTY.refusal().exception();
    }
    if (targets.size() > MAX_TARGETS) {
      throw Refusal.notAllowed("a list of more than " + MAX_TARGETS + " users").exception();
    }
  }

  /** TS 29.379 11.1.3.2 step 4. */
  public MediaTerms checkedTerms() {
    return Optional.ofNullable(terms).orElseThrow(Refusal.noSpeechCodec()::exception);
  }

  /** Whether the target is a functional alias, whose holder has yet to be found. */
  public boolean isToAlias() {
    return particulars.is(McpttParam.CALL_TO_FUNCTIONAL_ALIAS);
  }

  /** The alias that is called, whether or not its holder has been found. */
  public Optional<AliasId> calledAlias() {
    return isToAlias()
        ? targets.stream().findFirst().map(target -> new AliasId(target.uri()))
        : particulars.get(McpttParam.CALLED_FUNCTIONAL_ALIAS);
  }

  /** This call to an alias, as one to its holders. */
  public PrivateRequest resolvedTo(List<McpttId> holders) {
    return with(particulars
            .without(McpttParam.CALL_TO_FUNCTIONAL_ALIAS)
            .with(McpttParam.CALLED_FUNCTIONAL_ALIAS, calledAlias().orElseThrow()))
        .withTargets(holders);
  }

  public PrivateRequest withTargets(List<McpttId> others) {
    return new PrivateRequest(
        type, others, terms, floorControl, commencement, indications, particulars, enclosures);
  }

  public PrivateRequest with(Commencement other) {
    return new PrivateRequest(
        type, targets, terms, floorControl, other, indications, particulars, enclosures);
  }

  public PrivateRequest with(Indications others) {
    return new PrivateRequest(
        type, targets, terms, floorControl, commencement, others, particulars, enclosures);
  }

  public PrivateRequest with(McpttInfo others) {
    return new PrivateRequest(
        type, targets, terms, floorControl, commencement, indications, others, enclosures);
  }

  public PrivateRequest with(Enclosures others) {
    return new PrivateRequest(
        type, targets, terms, floorControl, commencement, indications, particulars, others);
  }
}
