package org.tenfour.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Credentials.AkaKeys;
import org.tenfour.directory.Credentials.Digests;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.xml.LocationConfiguration;

/** A user as JSON, for the REST API and for the database. Secrets are read and never written. */
public final class UserJson {
  private static final int DEFAULT_MAX_AFFILIATIONS = 20;
  private static final int DEFAULT_MAX_GROUP_CALLS = 4;
  private static final int DEFAULT_MAX_ALIASES = 5;
  private static final int LONGEST_INTERVAL = 86_400;
  private static final int LONGEST_DISTANCE = 1_000_000;
  private static final int HIGHEST_LIMIT = 10_000;
  private static final int MAX_PASSWORD = 1024;
  private static final Map<String, Permission> PERMISSIONS = new LinkedHashMap<>();

  static {
    for (Permission permission : Permission.values()) {
      PERMISSIONS.put(permission.key(), permission);
    }
  }

  private UserJson() {}

  public static ObjectNode write(User user) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", user.name())
            .put("id", user.id().uri())
            .put("publicId", user.publicId().uri())
            .put("displayName", user.displayName())
            .put("hasPassword", user.credentials().digests() != null)
            .put("hasAka", user.credentials().aka() != null)
            .put("maxAffiliations", user.maxAffiliations())
            .put("maxGroupCalls", user.maxGroupCalls())
            .put("maxFunctionalAliases", user.maxFunctionalAliases())
            .put("organization", user.organization());
    ArrayNode groups = json.putArray("implicitAffiliations");
    user.implicitAffiliations().forEach(group -> groups.add(group.uri()));
    write(user.locationReporting(), json.putObject("locationReporting"));
    user.privateCalls().write(json.putObject("privateCalls"));
    ObjectNode permissions = json.putObject("permissions");
    new TreeMap<>(user.permissions().overrides())
        .forEach((permission, allowed) -> permissions.put(permission.key(), allowed));
    return json;
  }

  /**
   * A secret that the document does not mention is taken from the kept ones; null for a new user.
   */
  static User read(String name, JsonNode json, String domain, @Nullable Credentials kept) {
    Fields fields = new Fields(json, "$");
    fields.requireName(name);
    boolean setsPassword = fields.mentions("password");
    boolean setsAka = fields.mentions("aka");
    Credentials old = kept == null ? new Credentials(null, null) : kept;
    McpttId id =
        fields
            .identity("id", McpttId::new)
            .orElseGet(() -> new McpttId("sip:" + name + "@" + domain));
    User user =
        new User(
            name,
            id,
            fields.identity("publicId", PublicId::new).orElseGet(() -> new PublicId(id.uri())),
            fields.displayName().orElse(name),
            new Credentials(
                setsPassword ? digests(fields, name, domain).orElse(null) : old.digests(),
                setsAka ? fields.object("aka").map(UserJson::aka).orElse(null) : old.aka()),
            fields.number("maxAffiliations", 0, HIGHEST_LIMIT).orElse(DEFAULT_MAX_AFFILIATIONS),
            fields.number("maxGroupCalls", 0, HIGHEST_LIMIT).orElse(DEFAULT_MAX_GROUP_CALLS),
            fields.object("permissions").map(UserJson::permissions).orElse(Permissions.DEFAULT),
            fields.label("organization").filter(text -> !text.isBlank()).orElse(domain),
            List.copyOf(
                fields
                    .identities("implicitAffiliations", HIGHEST_LIMIT, GroupId::new)
                    .orElse(Set.of())),
            fields.number("maxFunctionalAliases", 0, HIGHEST_LIMIT).orElse(DEFAULT_MAX_ALIASES),
            fields
                .object("locationReporting")
                .map(UserJson::reporting)
                .orElse(LocationConfiguration.OFF),
            fields
                .object("privateCalls")
                .map(PrivateCallPolicy::read)
                .orElse(PrivateCallPolicy.DEFAULT));
    fields.ignore("hasPassword");
    fields.ignore("hasAka");
    fields.refuseOthers("field");
    if (kept == null && !setsPassword && !setsAka) {
      throw fields.invalid(
          "password", "a new user needs a password or aka; null makes one who cannot register");
    }
    if (user.implicitAffiliations().size() > user.maxAffiliations()) {
      throw fields.invalid("implicitAffiliations", "lists more groups than maxAffiliations");
    }
    return user;
  }

  private static void write(LocationConfiguration reporting, ObjectNode json) {
    reporting.interval().ifPresent(time -> json.set("interval", Fields.inSeconds(time)));
    reporting.distance().ifPresent(metres -> json.put("distance", metres));
    reporting
        .emergencyInterval()
        .ifPresent(time -> json.set("emergencyInterval", Fields.inSeconds(time)));
  }

  private static LocationConfiguration reporting(Fields fields) {
    LocationConfiguration reporting =
        new LocationConfiguration(
            fields.number("interval", 1, LONGEST_INTERVAL).map(Duration::ofSeconds),
            fields.number("distance", 1, LONGEST_DISTANCE),
            fields.number("emergencyInterval", 1, LONGEST_INTERVAL).map(Duration::ofSeconds));
    fields.refuseOthers("field");
    return reporting;
  }

  private static Optional<Digests> digests(Fields fields, String name, String domain) {
    Optional<String> password = fields.text("password");
    if (password.isPresent()
        && (password.get().isEmpty() || password.get().length() > MAX_PASSWORD)) {
      throw fields.invalid("password", "expected 1 to " + MAX_PASSWORD + " characters");
    }
    return password.map(text -> Digests.of(name, domain, text));
  }

  private static AkaKeys aka(Fields fields) {
    Optional<String> k = fields.text("k");
    Optional<String> opc = fields.text("opc");
    fields.refuseOthers("field");
    return new AkaKeys(key(fields, "k", k), key(fields, "opc", opc));
  }

  private static String key(Fields fields, String name, Optional<String> text) {
    return text.map(hex -> hex.toLowerCase(Locale.ROOT).replaceFirst("^0x", "").replace(" ", ""))
        .filter(hex -> hex.matches("[0-9a-f]{32}"))
        .orElseThrow(() -> fields.invalid(name, "expected 32 hexadecimal digits"));
  }

  private static Permissions permissions(Fields fields) {
    if (fields.isEmpty()) {
      return Permissions.DEFAULT;
    }
    Map<Permission, Boolean> overrides = new EnumMap<>(Permission.class);
    PERMISSIONS.forEach(
        (key, permission) ->
            fields.flag(key).ifPresent(allowed -> overrides.put(permission, allowed)));
    fields.refuseOthers("permission");
    return new Permissions(overrides);
  }
}
