package org.tenfour.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/** A radio link as JSON, for the REST API and for the database. */
public final class RadioLinkJson {
  private static final int MAX_TALKGROUPS = 256;
  private static final int MAX_UNITS = 10_000;

  private RadioLinkJson() {}

  public static ObjectNode write(RadioLink link) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", link.name())
            .put("type", link.gateway().type());
    link.gateway().write(json);
    json.put("user", link.user().written()).put("affiliation", link.perRadio() ? "radio" : "link");
    ArrayNode talkgroups = json.putArray("talkgroups");
    for (RadioLink.Channel channel : link.talkgroups()) {
      ObjectNode one =
          talkgroups
              .addObject()
              .put("talkgroup", channel.talkgroup().number())
              .put("group", channel.group().uri());
      if (channel.chat()) {
        one.put("chat", true);
      }
    }
    write(link.units(), json.putArray("units"));
    write(link.handsets(), json.putArray("handsets"));
    json.put("unit", link.unit().map(UnitId::number).orElse(null));
    json.put("priority", link.priority().orElse(null));
    link.tuning().write(json);
    return json;
  }

  private static void write(Map<UnitId, RadioLink.Named> numbers, ArrayNode json) {
    numbers.forEach(
        (unit, user) -> json.addObject().put("unit", unit.number()).put("user", user.written()));
  }

  /** A secret that the document does not mention is taken from the kept gateway. */
  static RadioLink read(String name, JsonNode json, String domain, @Nullable Gateway kept) {
    Fields fields = new Fields(json, "$");
    fields.requireName(name);
    Gateway gateway = gateway(fields).keepingSecretsOf(kept);
    String affiliation = fields.text("affiliation").orElse("link");
    if (!affiliation.equals("link") && !(affiliation.equals("radio") && gateway.signals())) {
      throw fields.invalid(
          "affiliation", "expected link, or radio on a type of link that carries affiliation");
    }
    RadioLink link =
        new RadioLink(
            name,
            gateway,
            user(fields, domain).orElseGet(() -> named(name, domain)),
            affiliation.equals("radio"),
            talkgroups(fields, domain),
            numbers(fields, "units", domain),
            numbers(fields, "handsets", domain),
            fields.number("unit", 1, UnitId.HIGHEST).map(UnitId::new),
            fields.number("priority", 0, 255),
            RadioTuning.read(fields, gateway));
    fields.ignore("status");
    fields.refuseOthers("field");
    return link;
  }

  private static Gateway gateway(Fields fields) {
    Map<String, Supplier<Gateway>> types = new TreeMap<>();
    types.put(RtpGateway.TYPE, () -> RtpGateway.read(fields));
    types.put(SipGateway.TYPE, () -> SipGateway.read(fields));
    types.put(DvmBridgeGateway.TYPE, () -> DvmBridgeGateway.read(fields));
    types.put(UsrpGateway.TYPE, () -> UsrpGateway.read(fields));
    types.put(WebSocketGateway.TYPE, () -> WebSocketGateway.read(fields));
    return fields
        .text("type")
        .map(types::get)
        .orElseThrow(
            () -> fields.invalid("type", "expected one of " + String.join(", ", types.keySet())))
        .get();
  }

  private static List<RadioLink.Channel> talkgroups(Fields fields, String domain) {
    List<RadioLink.Channel> channels = new ArrayList<>();
    for (Fields one : fields.objects("talkgroups", MAX_TALKGROUPS).orElse(List.of())) {
      Talkgroup talkgroup = new Talkgroup(one.number("talkgroup", 0, Talkgroup.HIGHEST).orElse(0));
      GroupId group =
          one.identity("group", text -> new GroupId(uri(text, domain)))
              .orElseThrow(() -> one.invalid("group", "is required"));
      if (channels.stream().anyMatch(other -> other.talkgroup().equals(talkgroup))) {
        throw one.invalid("talkgroup", talkgroup + " is listed twice");
      }
      if (channels.stream().anyMatch(other -> other.group().equals(group))) {
        throw one.invalid("group", group + " is listed twice");
      }
      channels.add(new RadioLink.Channel(talkgroup, group, one.flag("chat").orElse(false)));
      one.refuseOthers("field");
    }
    return channels;
  }

  private static Map<UnitId, RadioLink.Named> numbers(Fields fields, String name, String domain) {
    Map<UnitId, RadioLink.Named> numbers = new LinkedHashMap<>();
    for (Fields one : fields.objects(name, MAX_UNITS).orElse(List.of())) {
      UnitId unit =
          new UnitId(
              one.number("unit", 1, UnitId.HIGHEST)
                  .orElseThrow(() -> one.invalid("unit", "is required")));
      RadioLink.Named user =
          user(one, domain).orElseThrow(() -> one.invalid("user", "is required"));
      if (numbers.put(unit, user) != null) {
        throw one.invalid("unit", unit + " is listed twice");
      }
      one.refuseOthers("field");
    }
    return numbers;
  }

  private static Optional<RadioLink.Named> user(Fields fields, String domain) {
    return fields.identity("user", text -> named(text, domain));
  }

  private static RadioLink.Named named(String text, String domain) {
    return new RadioLink.Named(text, new McpttId(uri(text, domain)));
  }

  private static String uri(String nameOrUri, String domain) {
    return nameOrUri.contains(":") ? nameOrUri : "sip:" + nameOrUri + "@" + domain;
  }
}
