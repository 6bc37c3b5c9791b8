package org.tenfour.client;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * Whom to call privately, and how. Begin with {@link #to} or {@link #firstToAnswer}.
 *
 * @param targets users, or one functional alias
 * @param kind whether to press, and the emergency
 * @param info further elements for the mcptt-info of the INVITE, which replace the client's own
 * @param headers further headers for the INVITE
 */
public record PrivateCallOptions(
    List<McpttId> targets,
    boolean toAlias,
    boolean firstToAnswer,
    boolean floorControl,
    Commencement commencement,
    CallOptions kind,
    McpttInfo info,
    Map<String, String> headers) {

  public PrivateCallOptions {
    targets = List.copyOf(targets);
    headers = Map.copyOf(headers);
    if (targets.isEmpty() || (targets.size() > 1 && (toAlias || !firstToAnswer))) {
      throw new IllegalArgumentException(
          "call one user or one alias, or the first of several users to answer");
    }
    if (kind.press() && !floorControl) {
      throw new IllegalArgumentException("a call without floor control has no floor to ask for");
    }
    if (firstToAnswer && commencement != Commencement.DEFAULT) {
      throw new IllegalArgumentException("a first-to-answer call always rings");
    }
    if (kind.chat()
        || kind.broadcast()
        || kind.session().isPresent()
        || kind.urgency() == Urgency.IMMINENT_PERIL) {
      throw new IllegalArgumentException("that kind of call needs a group");
    }
    headers.forEach(
        (name, value) -> {
          if (!name.matches("[A-Za-z][\\w-]*") || !value.matches("\\P{Cc}*")) {
            throw new IllegalArgumentException("a header is a name and one line of text");
          }
        });
  }

  public static PrivateCallOptions to(McpttId user) {
    return of(List.of(user), false, false);
  }

  /** One holder of the alias, whom the server chooses. */
  public static PrivateCallOptions to(AliasId alias) {
    return of(List.of(new McpttId(alias.uri())), true, false);
  }

  public static PrivateCallOptions firstToAnswer(List<McpttId> users) {
    return of(users, false, true);
  }

  /** Rings all who hold the alias. */
  public static PrivateCallOptions firstToAnswer(AliasId alias) {
    return of(List.of(new McpttId(alias.uri())), true, true);
  }

  /** Without floor control. */
  public PrivateCallOptions fullDuplex() {
    return new PrivateCallOptions(
        targets, toAlias, firstToAnswer, false, commencement, kind, info, headers);
  }

  public PrivateCallOptions commencing(Commencement mode) {
    return new PrivateCallOptions(
        targets, toAlias, firstToAnswer, floorControl, mode, kind, info, headers);
  }

  public PrivateCallOptions pressing() {
    return as(kind.pressing());
  }

  public PrivateCallOptions emergency(boolean withAlert) {
    return as(kind.emergency(withAlert));
  }

  public <T> PrivateCallOptions with(McpttParam<T> element, T value) {
    return new PrivateCallOptions(
        targets,
        toAlias,
        firstToAnswer,
        floorControl,
        commencement,
        kind,
        info.with(element, value),
        headers);
  }

  public PrivateCallOptions withHeader(String name, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(name, value);
    return new PrivateCallOptions(
        targets, toAlias, firstToAnswer, floorControl, commencement, kind, info, more);
  }

  /** The same call, to the holder that the server has named for the alias. */
  PrivateCallOptions resolvedTo(McpttId holder) {
    return new PrivateCallOptions(
            List.of(holder), false, firstToAnswer, floorControl, commencement, kind, info, headers)
        .with(McpttParam.CALLED_FUNCTIONAL_ALIAS, new AliasId(targets.get(0).uri()));
  }

  private PrivateCallOptions as(CallOptions other) {
    return new PrivateCallOptions(
        targets, toAlias, firstToAnswer, floorControl, commencement, other, info, headers);
  }

  private static PrivateCallOptions of(
      List<McpttId> targets, boolean toAlias, boolean firstToAnswer) {
    return new PrivateCallOptions(
        targets,
        toAlias,
        firstToAnswer,
        true,
        Commencement.DEFAULT,
        CallOptions.PREARRANGED,
        McpttInfo.EMPTY,
        Map.of());
  }
}
