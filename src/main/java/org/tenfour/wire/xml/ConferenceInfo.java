package org.tenfour.wire.xml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/**
 * Who is in a group call (RFC 4575, as TS 29.379 6.6.3.4 limits it).
 *
 * @param partial whether it only amends the document of the version before
 * @param userCount all who are in the call, whether or not this document names them
 */
public record ConferenceInfo(
    GroupId group, long version, boolean partial, int userCount, List<User> users) {
  public static final String MEDIA_TYPE = "application/conference-info+xml";

  /**
   * One participant.
   *
   * @param connected false for one who has left, or is not in the call yet
   */
  public record User(McpttId id, boolean connected, @Nullable AliasId alias) {
    /** No fewer bytes than it adds to a document. */
    public int size() {
      return XmlWriter.write(element(this)).length;
    }
  }

  public ConferenceInfo {
    users = List.copyOf(users);
  }

  public static ConferenceInfo read(byte[] bytes) {
    XmlElement root = XmlReader.read(bytes, "conference-info");
    List<User> users =
        root.children("users")
            .flatMap(all -> all.children("user"))
            .map(ConferenceInfo::user)
            .toList();
    return new ConferenceInfo(
        new GroupId(entity(root)),
        root.attribute("version").map(text -> number("version", text)).orElse(0L),
        hasState(root, "partial"),
        root.textOf("user-count")
            .map(text -> (int) Math.min(number("user-count", text), Integer.MAX_VALUE))
            .orElse(users.size()),
        users);
  }

  public static Optional<ConferenceInfo> in(Body body) {
    return body.part(MEDIA_TYPE).map(part -> read(part.bytes()));
  }

  /** Those who are connected, given those who were before this document (RFC 4575 4.6). */
  public List<User> applyTo(List<User> before) {
    Map<McpttId, User> roster = new LinkedHashMap<>();
    if (partial) {
      before.forEach(user -> roster.put(user.id(), user));
    }
    users.forEach(user -> roster.put(user.id(), user));
    return roster.values().stream().filter(User::connected).toList();
  }

  public Part toPart() {
    String state = partial ? "partial" : "full";
    XmlElement root =
        XmlElement.of(
                "conference-info",
                XmlElement.of(
                    "conference-state", XmlElement.of("user-count", Integer.toString(userCount))),
                XmlElement.of("users", users.stream().map(ConferenceInfo::element).toList())
                    .with("state", state))
            .with("xmlns", "urn:ietf:params:xml:ns:conference-info")
            .with("xmlns:mcpttConfInfo", "urn:3gpp:ns:mcpttConfInfo:1.0")
            .with("entity", group.uri())
            .with("state", state)
            .with("version", Long.toString(version));
    return new Part(MEDIA_TYPE, XmlWriter.write(root));
  }

  private static XmlElement element(User user) {
    String id = user.id().uri();
    if (!user.connected()) {
      return XmlElement.of("user").with("entity", id).with("state", "deleted");
    }
    List<XmlElement> details = new ArrayList<>(List.of(XmlElement.of("status", "connected")));
    AliasId alias = user.alias();
    if (alias != null) {
      details.add(XmlElement.of("mcpttConfInfo:functional-alias", alias.uri()));
    }
    return XmlElement.of("user", XmlElement.of("endpoint", details).with("entity", id))
        .with("entity", id);
  }

  private static User user(XmlElement user) {
    boolean connected =
        user.children("endpoint")
            .filter(endpoint -> !hasState(endpoint, "deleted"))
            .map(endpoint -> endpoint.children("status").map(XmlElement::text).findFirst())
            .anyMatch(status -> status.orElse("connected").matches("connected|on-hold|muted.*"));
    return new User(
        new McpttId(entity(user)),
        connected && !hasState(user, "deleted"),
        user.textOf("functional-alias").map(AliasId::new).orElse(null));
  }

  private static boolean hasState(XmlElement element, String state) {
    return element.attribute("state").filter(state::equals).isPresent();
  }

  private static String entity(XmlElement element) {
    return element
        .attribute("entity")
        .orElseThrow(() -> new MalformedException(element.name() + " has no entity"));
  }

  private static long number(String what, String text) {
    if (!text.matches("\\d{1,10}")) {
      throw new MalformedException("the " + what + " of a conference is not a number");
    }
    return Long.parseLong(text);
  }
}
