package org.tenfour.wire.xml;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import javax.servlet.sip.URI;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * An element of mcptt-Params (TS 24.379 F.1). To add one, declare it at its place in the schema's
 * sequence: they are written in the order of this file.
 *
 * @param <T> the type of its value, whose toString is the element's text
 */
public final class McpttParam<T> {
  private static final List<McpttParam<?>> ALL = new ArrayList<>();
  private static final String STRING = "mcpttString";
  private static final String URI = "mcpttURI";
  private static final String BOOLEAN = "mcpttBoolean";

  public static final McpttParam<String> ACCESS_TOKEN = text("mcptt-access-token", STRING);

  /** For instance prearranged, chat or private. */
  public static final McpttParam<String> SESSION_TYPE = text("session-type", null);

  /** A user or a group, depending on the request. */
  public static final McpttParam<String> REQUEST_URI = text("mcptt-request-uri", URI);

  public static final McpttParam<McpttId> CALLING_USER_ID =
      add("mcptt-calling-user-id", URI, McpttId.class, McpttId::new);
  public static final McpttParam<McpttId> CALLED_PARTY_ID =
      add("mcptt-called-party-id", URI, McpttId.class, McpttId::new);
  public static final McpttParam<GroupId> CALLING_GROUP_ID =
      add("mcptt-calling-group-id", URI, GroupId.class, GroupId::new);
  public static final McpttParam<Boolean> REQUIRED = flag("required", BOOLEAN);
  public static final McpttParam<Boolean> EMERGENCY_IND = flag("emergency-ind", BOOLEAN);
  public static final McpttParam<Boolean> ALERT_IND = flag("alert-ind", BOOLEAN);
  public static final McpttParam<Boolean> IMMINENT_PERIL_IND = flag("imminentperil-ind", BOOLEAN);
  public static final McpttParam<Boolean> BROADCAST_IND = flag("broadcast-ind", null);
  public static final McpttParam<String> MC_ORG = text("mc-org", null);
  public static final McpttParam<String> FLOOR_STATE = text("floor-state", null);
  public static final McpttParam<GroupId> ASSOCIATED_GROUP_ID =
      add("associated-group-id", URI, GroupId.class, GroupId::new);
  public static final McpttParam<McpttId> ORIGINATED_BY =
      add("originated-by", URI, McpttId.class, McpttId::new);
  public static final McpttParam<ClientId> CLIENT_ID =
      add("mcptt-client-id", STRING, ClientId.class, ClientId::new);
  public static final McpttParam<Boolean> ALERT_IND_RCVD = flag("alert-ind-rcvd", BOOLEAN);

  /** The parameters from here on stand inside anyExt. */
  private static final int FIRST_EXTENSION = ALL.size();

  public static final McpttParam<String> RELEASE_REASON = text("release-reason", null);
  public static final McpttParam<String> REQUEST_TYPE = text("request-type", null);
  public static final McpttParam<String> RESPONSE_TYPE = text("response-type", null);
  public static final McpttParam<Boolean> AFFILIATION_REQUIRED = flag("affiliation-required", null);
  public static final McpttParam<String> REMOTE_CALL_OUTCOME =
      text("remotely-initiated-call-outcome", null);
  public static final McpttParam<Boolean> NOTIFY_REMOTE_USER = flag("notify-remote-user", null);
  public static final McpttParam<AliasId> FUNCTIONAL_ALIAS =
      add("functional-alias-URI", URI, AliasId.class, AliasId::new);
  public static final McpttParam<Boolean> EMERGENCY_ALERT_AREA_IND =
      flag("emergency-alert-area-ind", null);
  public static final McpttParam<Boolean> GROUP_GEO_AREA_IND = flag("group-geo-area-ind", null);
  public static final McpttParam<Boolean> EMERGENCY_IND_RCVD = flag("emergency-ind-rcvd", BOOLEAN);

  private final String name;
  private final @Nullable String wrapper;
  private final Class<T> type;
  private final Function<String, T> parser;

  private McpttParam(
      String name, @Nullable String wrapper, Class<T> type, Function<String, T> parser) {
    this.name = name;
    this.wrapper = wrapper;
    this.type = type;
    this.parser = parser;
  }

  /** The element's name. */
  @Override
  public String toString() {
    return name;
  }

  static List<McpttParam<?>> inSchemaOrder() {
    return ALL;
  }

  boolean isExtension() {
    return ALL.indexOf(this) >= FIRST_EXTENSION;
  }

  T cast(Object value) {
    return type.cast(value);
  }

  T parse(String text) {
    return parser.apply(text);
  }

  XmlElement element(Object value) {
    return wrapper == null
        ? XmlElement.of(name, value.toString())
        : XmlElement.of(name, XmlElement.of(wrapper, value.toString())).with("type", "Normal");
  }

  private static McpttParam<String> text(String name, @Nullable String wrapper) {
    return add(name, wrapper, String.class, Function.identity());
  }

  private static McpttParam<Boolean> flag(String name, @Nullable String wrapper) {
    return add(
        name,
        wrapper,
        Boolean.class,
        text ->
            switch (text.toLowerCase(Locale.ROOT)) {
              case "true", "1" -> true;
              case "false", "0" -> false;
              default -> throw new MalformedException(name + " is neither true nor false");
            });
  }

  private static <T> McpttParam<T> add(
      String name, @Nullable String wrapper, Class<T> type, Function<String, T> parser) {
    McpttParam<T> param = new McpttParam<>(name, wrapper, type, parser);
    ALL.add(param);
    return param;
  }
}
