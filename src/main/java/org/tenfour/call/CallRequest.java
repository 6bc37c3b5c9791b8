package org.tenfour.call;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.McpttParam;

/**
 * A request to start or join a group call.
 *
 * @param session the call to rejoin; null for whichever the group has, or a new one
 * @param terms null when the MCPTT speech codec was not offered
 * @param featureTags whether Accept-Contact held both MCPTT feature tags
 * @param focus whether Contact held the isfocus feature tag
 * @param passage what matters only if the group is a partner's
 */
public record CallRequest(
    SessionType type,
    GroupId group,
    @Nullable SessionId session,
    @Nullable MediaTerms terms,
    boolean featureTags,
    boolean focus,
    Indications indications,
    Passage passage) {

  /**
   * How a request goes on to a partner.
   *
   * @param target the service identity that a redirection has named
   * @param parts further bodies of the client's
   * @param manual a partner's temporary group asks that the members answer by hand
   */
  public record Passage(@Nullable String target, List<Part> parts, boolean manual) {

    public static final Passage PLAIN = new Passage(null, List.of());

    public Passage(@Nullable String target, List<Part> parts) {
      this(target, parts, false);
    }
  }

  public boolean broadcast() {
    return type == SessionType.PREARRANGED && indications.info().is(McpttParam.BROADCAST_IND);
  }

  /** Whether a member who is not affiliated becomes so by this request (TS 29.379 9.1). */
  public boolean affiliatesImplicitly() {
    return type == SessionType.CHAT || indications.asked() != Urgency.NORMAL;
  }

  /** The checks that need no group. Gives the terms. */
  public MediaTerms checkForm(Party caller) {
    if (terms == null) {
      throw Refusal.noSpeechCodec().exception();
    }
    // TS 29.379 6.6.4.1.4 asks for no Accept-Contact in a constituent's INVITE.
    if (!featureTags && !caller.focus()) {
      throw new Refusal(
              403, "Accept-Contact lacks the g.3gpp.mcptt or the MCPTT g.3gpp.icsi-ref feature tag")
          .exception();
    }
    if (focus && !caller.focus() && type == SessionType.CHAT) {
      throw new Refusal(403, "the Contact of a chat group's member has isfocus").exception();
    }
    return terms;
  }

  /** The same request, for a constituent of the temporary group that it named. */
  public CallRequest redirected(GroupId to, SessionType as, @Nullable String target) {
    return new CallRequest(
        as, to, null, terms, featureTags, focus, indications, new Passage(target, passage.parts()));
  }

  public CallRequest with(Indications others) {
    return new CallRequest(type, group, session, terms, featureTags, focus, others, passage);
  }
}
