package org.tenfour.call;

import java.util.Optional;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * A 302 from a temporary group to the caller's own constituent (TS 29.379 6.6.3.1.8.7).
 *
 * @param target the service identity of the constituent's non-controlling function
 */
public record Redirection(GroupId group, SessionType type, String target) {
  private static final int STATUS = 302;

  public Refusal toRefusal() {
    return new Refusal(STATUS, Warning.AUTHORISED_FOR_TEMPORARY_GROUP.text())
        .with("Contact", "<" + target + ">")
        .with(
            McpttInfo.EMPTY
                .with(McpttParam.SESSION_TYPE, type.text())
                .with(McpttParam.REQUEST_URI, group.uri()));
  }

  /** Empty for any other refusal, and for a 302 that lacks what 6.6.2.1.5 needs. */
  public static Optional<Redirection> in(Refusal refusal, SessionType otherwise) {
    String contact = refusal.headers().get("Contact");
    if (refusal.status() != STATUS || contact == null) {
      return Optional.empty();
    }
    try {
      McpttInfo info = McpttInfo.in(refusal.body()).orElse(McpttInfo.EMPTY);
      SessionType type =
          info.get(McpttParam.SESSION_TYPE)
              .flatMap(SessionType::named)
              .filter(named -> !named.isPrivate())
              .orElse(otherwise);
      return info.requestedGroup()
          .map(group -> new Redirection(group, type, contact.replaceAll("^[^<]*<|>.*$", "")));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }
}
