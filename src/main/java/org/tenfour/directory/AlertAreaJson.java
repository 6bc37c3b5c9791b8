package org.tenfour.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;

/** An emergency alert area as JSON, for the REST API and for the database. */
public final class AlertAreaJson {
  private AlertAreaJson() {}

  public static ObjectNode write(AlertArea entry) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("name", entry.name());
    return json.set("area", AreaJson.write(entry.area()));
  }

  /** Also takes the area by itself, so that a GeoJSON file can be sent as it is. */
  static AlertArea read(String name, JsonNode json) {
    if (json.has("type")) {
      return new AlertArea(name, AreaJson.read(json, "$"));
    }
    Fields fields = new Fields(json, "$");
    fields.requireName(name);
    Optional<Area> area = fields.area();
    fields.refuseOthers("field");
    return new AlertArea(name, area.orElseThrow(() -> fields.invalid("area", "is required")));
  }
}
