package org.tenfour.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.tenfour.settings.Nearest;
import org.tenfour.wire.MalformedException;

/**
 * Reads one JSON object strictly. A null counts as absent. The known fields are those that were
 * asked for, so a reader ends with {@link #refuseOthers}.
 */
public final class Fields {
  private static final int MAX_DISPLAY_NAME = 200;
  private static final int MAX_QUOTED = 80;

  private final JsonNode object;
  private final String path;
  private final Set<String> known = new LinkedHashSet<>();

  public Fields(JsonNode object, String path) {
    if (!object.isObject()) {
      throw new InvalidEntryException(path, "expected a JSON object");
    }
    this.object = object;
    this.path = path;
  }

  /** Whether the field is there, even as null. */
  boolean mentions(String name) {
    known.add(name);
    return object.has(name);
  }

  /** Accepts a field that only answers carry. */
  public void ignore(String name) {
    known.add(name);
  }

  boolean isEmpty() {
    return object.isEmpty();
  }

  public Optional<String> text(String name) {
    return value(name, JsonNode::isTextual, "a string").map(JsonNode::textValue);
  }

  public Optional<Boolean> flag(String name) {
    return value(name, JsonNode::isBoolean, "true or false").map(JsonNode::booleanValue);
  }

  public Optional<Double> decimal(String name, int least, int most) {
    return value(
            name,
            node -> node.isNumber() && node.doubleValue() >= least && node.doubleValue() <= most,
            "a number from " + least + " to " + most)
        .map(JsonNode::doubleValue);
  }

  public Optional<Integer> number(String name, int least, int most) {
    return value(
            name,
            node ->
                node.canConvertToExactIntegral()
                    && node.doubleValue() >= least
                    && node.doubleValue() <= most,
            "a whole number from " + least + " to " + most)
        .map(JsonNode::intValue);
  }

  /** A time in seconds, kept to the millisecond. */
  Optional<Duration> seconds(String name, Duration most) {
    return value(
            name,
            node ->
                node.isNumber()
                    && node.doubleValue() >= 0.001
                    && node.doubleValue() <= most.toSeconds(),
            "a number of seconds from 0.001 to " + most.toSeconds())
        .map(node -> Duration.ofMillis(Math.round(node.doubleValue() * 1000)));
  }

  /** What {@link #seconds} reads. */
  static JsonNode inSeconds(Duration time) {
    return time.toMillisPart() == 0
        ? IntNode.valueOf(Math.toIntExact(time.toSeconds()))
        : DoubleNode.valueOf(time.toMillis() / 1000.0);
  }

  /** An array of different identities, in its order. */
  <T> Optional<Set<T>> identities(String name, int most, Function<String, T> type) {
    return value(
            name,
            node -> node.isArray() && node.size() <= most,
            "an array of up to " + most + " URIs")
        .map(
            array -> {
              Set<T> items = new LinkedHashSet<>();
              for (JsonNode item : array) {
                String at = name + "[" + items.size() + "]";
                if (!item.isTextual()) {
                  throw invalid(at, "expected a string");
                }
                T identity = parse(at, item.textValue(), type);
                if (!items.add(identity)) {
                  throw invalid(at, identity + " is listed twice");
                }
              }
              return items;
            });
  }

  public <T> Optional<T> identity(String name, Function<String, T> type) {
    return text(name).map(text -> parse(name, text, type));
  }

  private <T> T parse(String name, String text, Function<String, T> type) {
    try {
      return type.apply(text);
    } catch (MalformedException e) {
      throw invalid(name, String.valueOf(e.getMessage()));
    }
  }

  Optional<String> displayName() {
    return label("displayName");
  }

  /** It travels in XML and in SIP headers, so it holds nothing that they cannot carry. */
  Optional<String> label(String field) {
    Optional<String> name = text(field);
    if (name.isPresent()
        && (name.get().length() > MAX_DISPLAY_NAME
            || name.get().codePoints().anyMatch(Fields::unprintable))) {
      throw invalid(field, "expected up to " + MAX_DISPLAY_NAME + " printable characters");
    }
    return name;
  }

  /** The URL names an entry. Its document may repeat the name, as the answer to a GET does. */
  void requireName(String name) {
    if (!text("name").orElse(name).equals(name)) {
      throw invalid("name", "differs from the name in the URL, " + name);
    }
  }

  Optional<Area> area() {
    return value("area", JsonNode::isObject, "a GeoJSON object")
        .map(node -> AreaJson.read(node, path + ".area"));
  }

  Optional<Fields> object(String name) {
    return value(name, JsonNode::isObject, "a JSON object")
        .map(node -> new Fields(node, path + "." + name));
  }

  Optional<List<Fields>> objects(String name, int most) {
    return value(
            name,
            node -> node.isArray() && node.size() <= most,
            "an array of up to " + most + " objects")
        .map(
            array -> {
              List<Fields> items = new ArrayList<>();
              for (JsonNode item : array) {
                items.add(new Fields(item, path + "." + name + "[" + items.size() + "]"));
              }
              return items;
            });
  }

  public void refuseOthers(String kind) {
    for (var field : object.properties()) {
      String name = field.getKey();
      if (!known.contains(name)) {
        throw invalid(
            name.substring(0, Math.min(name.length(), MAX_QUOTED)),
            "unknown " + kind + "; did you mean " + Nearest.to(name, known) + "?");
      }
    }
  }

  public InvalidEntryException invalid(String name, String cause) {
    return new InvalidEntryException(path + "." + name, cause);
  }

  private Optional<JsonNode> value(String name, Predicate<JsonNode> fits, String expected) {
    known.add(name);
    JsonNode value = object.get(name);
    if (value == null || value.isNull()) {
      return Optional.empty();
    }
    if (!fits.test(value)) {
      throw invalid(name, "expected " + expected);
    }
    return Optional.of(value);
  }

  private static boolean unprintable(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.SURROGATE
        || c == 0xFFFE
        || c == 0xFFFF;
  }
}
