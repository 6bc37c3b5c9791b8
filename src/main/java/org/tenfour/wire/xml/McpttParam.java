package org.tenfour.wire.xml;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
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

  public static final McpttParam<String> AMBIENT_LISTENING_TYPE =
      text("ambient-listening-type", null);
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

  public static final McpttParam<Boolean> CALL_TO_FUNCTIONAL_ALIAS =
      flag("call-to-functional-alias-ind", null);
  public static final McpttParam<AliasId> CALLED_FUNCTIONAL_ALIAS =
      add("called-functional-alias-URI", URI, AliasId.class, AliasId::new);

  // The services on private calls (11.1.5 and 11.1.7 to 11.1.9)
  public static final McpttParam<String> CALL_BACK_URGENCY = text("urgency-ind", null);
  public static final McpttParam<String> TIME_OF_REQUEST = text("time-of-request", null);
  public static final McpttParam<String> RIC_PRIORITY = text("ric-app-level-priority", null);
  public static final McpttParam<String> RIC_COMMENCEMENT = text("ric-commencement-mode", null);
  public static final McpttParam<Boolean> CALL_TRANSFER_IND = flag("call-transfer-ind", null);
  public static final McpttParam<String> TRANSFER_OUTCOME = text("transfer-call-outcome", null);
  public static final McpttParam<Boolean> TRANSFER_ANNOUNCED_IND =
      flag("transfer-announced-ind", null);
  public static final McpttParam<String> REPLACES = text("replaces-header-value", null);
  public static final McpttParam<Boolean> CALL_FORWARDING_IND = flag("call-forwarding-ind", null);
  public static final McpttParam<String> FORWARDING_OUTCOME = text("forwarding-call-outcome", null);
  public static final McpttParam<String> FORWARDING_REASON = text("forwarding-reason", null);
  public static final McpttParam<String> FORWARDING_SEQUENCE =
      text("forwarding-sequence-number", null);
  public static final McpttParam<String> FORWARDING_TARGET_ORIG =
      text("forwarding-target-orig-id", null);
  public static final McpttParam<Boolean> FORWARDING_TARGET_IS_ALIAS =
      flag("forwarding-target-is-functional-alias", null);
  public static final McpttParam<Boolean> REMOTELY_INITIATED_IND =
      flag("remotely-initiated-call-request-ind", BOOLEAN);
  public static final McpttParam<McpttId> FORWARDED_BY =
      add("forwarded-by-mcptt-id", null, McpttId.class, McpttId::new);
  public static final McpttParam<AliasId> FORWARDED_BY_ALIAS =
      add("forwarded-by-functional-alias", null, AliasId.class, AliasId::new);
  public static final McpttParam<McpttId> FORWARDING_TARGET =
      add("forwarding-target-id", null, McpttId.class, McpttId::new);
  public static final McpttParam<ForwardingList> IMMEDIATE_FORWARDINGS =
      list("forwarding-immediate-list");
  public static final McpttParam<ForwardingList> OTHER_FORWARDINGS = list("forwarding-other-list");

  private final String name;
  private final @Nullable String wrapper;
  private final Class<T> type;
  private final Function<XmlElement, Optional<T>> parser;

  private McpttParam(
      String name,
      @Nullable String wrapper,
      Class<T> type,
      Function<XmlElement, Optional<T>> parser) {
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

  /** Nothing for an empty element. */
  Optional<T> parse(XmlElement element) {
    return parser.apply(element);
  }

  XmlElement element(Object value) {
    if (value instanceof ForwardingList list) {
      return XmlElement.of(name, list.elements());
    }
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
    return declared(new McpttParam<>(name, wrapper, type, element -> content(element).map(parser)));
  }

  private static McpttParam<ForwardingList> list(String name) {
    return declared(new McpttParam<>(name, null, ForwardingList.class, ForwardingList::read));
  }

  private static Optional<String> content(XmlElement element) {
    return Stream.concat(element.children().stream(), Stream.of(element))
        .map(XmlElement::text)
        .filter(text -> !text.isEmpty())
        .findFirst();
  }

  private static <T> McpttParam<T> declared(McpttParam<T> param) {
    ALL.add(param);
    return param;
  }
}
