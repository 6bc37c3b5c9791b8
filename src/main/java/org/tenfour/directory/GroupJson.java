package org.tenfour.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** A group as JSON, for the REST API and for the database. */
public final class GroupJson {
  static final int MAX_MEMBERS = 20_000;
  private static final int DEFAULT_MAX_PARTICIPANTS = 1000;
  private static final int DEFAULT_PRIORITY = 5;
  private static final int MAX_CONSTITUENTS = 64;

  private GroupJson() {}

  public static ObjectNode write(Group group) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", group.name())
            .put("id", group.id().uri())
            .put("displayName", group.displayName())
            .put("type", group.type().name().toLowerCase(Locale.ROOT))
            .put("maxParticipants", group.maxParticipants())
            .put("releaseWhenInitiatorLeaves", group.releaseWhenInitiatorLeaves())
            .put("disabled", group.disabled());
    PolicyJson.write(group.policy(), json);
    json.set("area", group.area().map(AreaJson::write).orElse(json.nullNode()));
    json.put("regroup", group.regroup().name().toLowerCase(Locale.ROOT).replace('_', '-'));
    ArrayNode constituents = json.putArray("constituents");
    group.constituents().forEach(part -> constituents.add(part.uri()));
    ArrayNode members = json.putArray("members");
    for (Member member : group.members().values()) {
      members
          .addObject()
          .put("id", member.id().uri())
          .put("priority", member.priority())
          .put("required", member.required())
          .put("receiveOnly", member.receiveOnly())
          .put("mayInitiate", member.mayInitiate())
          .put("mayJoin", member.mayJoin())
          .put("mayMultiTalk", member.mayMultiTalk())
          .put("mayWatch", member.mayWatch());
    }
    return json;
  }

  static Group read(String name, JsonNode json, String domain) {
    Fields fields = new Fields(json, "$");
    fields.requireName(name);
    Optional<List<Fields>> members = fields.objects("members", MAX_MEMBERS);
    Group group =
        new Group(
            name,
            fields
                .identity("id", GroupId::new)
                .orElseGet(() -> new GroupId("sip:" + name + "@" + domain)),
            fields.displayName().orElse(name),
            type(fields),
            members(members.orElse(List.of())),
            fields.number("maxParticipants", 1, MAX_MEMBERS).orElse(DEFAULT_MAX_PARTICIPANTS),
            fields.flag("releaseWhenInitiatorLeaves").orElse(false),
            fields.flag("disabled").orElse(false),
            PolicyJson.read(fields),
            fields.area(),
            List.copyOf(
                fields.identities("constituents", MAX_CONSTITUENTS, GroupId::new).orElse(Set.of())),
            regroup(fields));
    fields.refuseOthers("field");
    if (!group.constituents().isEmpty() && !group.members().isEmpty()) {
      throw fields.invalid(
          "members", "must be empty in a temporary group, whose constituents have them");
    }
    if (members.isEmpty() && group.constituents().isEmpty()) {
      throw fields.invalid("members", "is required, and may be an empty array");
    }
    PolicyJson.checkAgainst(group, fields);
    return group;
  }

  private static Group.Regroup regroup(Fields fields) {
    return switch (fields.text("regroup").orElse("allow")) {
      case "allow" -> Group.Regroup.ALLOW;
      case "list-members" -> Group.Regroup.LIST_MEMBERS;
      case "refuse" -> Group.Regroup.REFUSE;
      default -> throw fields.invalid("regroup", "expected allow, list-members or refuse");
    };
  }

  private static Group.Type type(Fields fields) {
    return switch (fields.text("type").orElse("prearranged")) {
      case "prearranged" -> Group.Type.PREARRANGED;
      case "chat" -> Group.Type.CHAT;
      default -> throw fields.invalid("type", "expected prearranged or chat");
    };
  }

  private static Map<McpttId, Member> members(List<Fields> listed) {
    Map<McpttId, Member> members = new LinkedHashMap<>();
    for (Fields fields : listed) {
      Member member = member(fields);
      if (members.put(member.id(), member) != null) {
        throw fields.invalid("id", member.id() + " is listed twice");
      }
    }
    return members;
  }

  private static Member member(Fields fields) {
    Member member =
        new Member(
            fields
                .identity("id", McpttId::new)
                .orElseThrow(() -> fields.invalid("id", "is required")),
            fields.number("priority", 0, 255).orElse(DEFAULT_PRIORITY),
            fields.flag("required").orElse(false),
            fields.flag("receiveOnly").orElse(false),
            fields.flag("mayInitiate").orElse(true),
            fields.flag("mayJoin").orElse(true),
            fields.flag("mayMultiTalk").orElse(true),
            fields.flag("mayWatch").orElse(true));
    fields.refuseOthers("field");
    return member;
  }
}
