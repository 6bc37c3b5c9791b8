package org.tenfour.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tenfour.audit.AuditLog;
import org.tenfour.audit.Deed;

/** Reads the audit log. */
@Singleton
public final class AuditOperations {
  private static final int DEFAULT_PAGE = 100;
  private static final Pattern PARAMETER = Pattern.compile("(before|limit)=(\\d{1,18})");

  private final AuditLog log;

  @Inject
  AuditOperations(AuditLog log) {
    this.log = log;
  }

  Answer page(String query) {
    Map<String, Long> given = new HashMap<>();
    for (String pair : query.split("&", -1)) {
      Matcher parameter = PARAMETER.matcher(pair);
      if (parameter.matches()) {
        given.put(parameter.group(1), Long.parseLong(parameter.group(2)));
      } else if (!pair.isEmpty()) {
        throw new Problem(
            Problem.Kind.BAD_REQUEST, "the parameters are before=ID and limit=NUMBER");
      }
    }
    long limit = given.getOrDefault("limit", (long) DEFAULT_PAGE);
    if (limit < 1 || limit > AuditLog.MAX_PAGE) {
      throw new Problem(Problem.Kind.BAD_REQUEST, "limit goes from 1 to " + AuditLog.MAX_PAGE);
    }
    return Answer.ok(write(log.read(given.getOrDefault("before", Long.MAX_VALUE), (int) limit)));
  }

  static ObjectNode write(AuditLog.Page page) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode entries = json.putArray("entries");
    for (AuditLog.Entry entry : page.entries()) {
      Deed deed = entry.deed();
      entries
          .addObject()
          .put("id", entry.id())
          .put("time", entry.time().toString())
          .put("actor", deed.actor())
          .put("action", deed.action())
          .put("subject", deed.subject())
          .put("outcome", deed.outcome().name().toLowerCase(Locale.ROOT))
          .put("detail", deed.detail());
    }
    return page.next().isPresent()
        ? json.put("next", page.next().getAsLong())
        : json.putNull("next");
  }
}
