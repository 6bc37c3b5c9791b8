package org.tenfour.wire.xml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/** The mcptt-info body (TS 24.379 F.1): a value for some of the {@link McpttParam}s. */
public final class McpttInfo {
  public static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-info+xml";
  public static final McpttInfo EMPTY = new McpttInfo(Map.of(), false);

  private final Map<McpttParam<?>, Object> values;
  private final boolean encrypted;

  private McpttInfo(Map<McpttParam<?>, Object> values, boolean encrypted) {
    this.values = values;
    this.encrypted = encrypted;
  }

  /**
   * Takes the elements in any order, wrapped or bare. An empty one counts as absent. Of duplicates
   * the first counts, except that an indication is true when any copy says so.
   */
  public static McpttInfo read(byte[] bytes) {
    XmlElement root = XmlReader.read(bytes, "mcpttinfo");
    List<XmlElement> elements =
        root.children("mcptt-Params")
            .flatMap(params -> params.children().stream())
            .flatMap(one -> one.is("anyExt") ? one.children().stream() : Stream.of(one))
            .toList();
    Map<McpttParam<?>, Object> values = new HashMap<>();
    for (McpttParam<?> param : McpttParam.inSchemaOrder()) {
      for (XmlElement element : elements) {
        if (element.is(param.toString()) && !isEncrypted(element)) {
          param
              .parse(element)
              .ifPresent(value -> values.merge(param, value, McpttInfo::ofDuplicates));
        }
      }
    }
    boolean encrypted =
        root.children("EncryptedData").findAny().isPresent()
            || elements.stream().anyMatch(McpttInfo::isEncrypted);
    return new McpttInfo(values, encrypted);
  }

  public static Optional<McpttInfo> in(Body body) {
    return body.part(MEDIA_TYPE).map(part -> read(part.bytes()));
  }

  public <T> Optional<T> get(McpttParam<T> param) {
    return Optional.ofNullable(values.get(param)).map(param::cast);
  }

  public <T> T require(McpttParam<T> param) {
    return get(param).orElseThrow(() -> new MalformedException("mcptt-info has no " + param));
  }

  /** Whether the indication is present and true. */
  public boolean is(McpttParam<Boolean> indication) {
    return get(indication).orElse(false);
  }

  /** Whether the indication is present and false, which asks for a cancellation. */
  public boolean isFalse(McpttParam<Boolean> indication) {
    return !get(indication).orElse(true);
  }

  /** The mcptt-request-uri of a request about a user. */
  public Optional<McpttId> requestedUser() {
    return get(McpttParam.REQUEST_URI).map(McpttId::new);
  }

  /** The mcptt-request-uri of a request about a group. */
  public Optional<GroupId> requestedGroup() {
    return get(McpttParam.REQUEST_URI).map(GroupId::new);
  }

  /** Whether an element was encrypted, and so left out. The server then sends warning 140. */
  public boolean encrypted() {
    return encrypted;
  }

  public <T> McpttInfo with(McpttParam<T> param, T value) {
    Map<McpttParam<?>, Object> more = new HashMap<>(values);
    more.put(param, value);
    return new McpttInfo(more, encrypted);
  }

  /** With the other's values too, which replace these. */
  public McpttInfo and(McpttInfo other) {
    Map<McpttParam<?>, Object> more = new HashMap<>(values);
    more.putAll(other.values);
    return new McpttInfo(more, encrypted || other.encrypted);
  }

  public McpttInfo without(McpttParam<?> param) {
    Map<McpttParam<?>, Object> fewer = new HashMap<>(values);
    fewer.remove(param);
    return new McpttInfo(fewer, encrypted);
  }

  public McpttInfo only(List<McpttParam<?>> params) {
    Map<McpttParam<?>, Object> kept = new HashMap<>(values);
    kept.keySet().retainAll(params);
    return new McpttInfo(kept, encrypted);
  }

  public Part toPart() {
    List<XmlElement> elements = new ArrayList<>();
    List<XmlElement> extensions = new ArrayList<>();
    for (McpttParam<?> param : McpttParam.inSchemaOrder()) {
      get(param)
          .ifPresent(
              value -> (param.isExtension() ? extensions : elements).add(param.element(value)));
    }
    if (!extensions.isEmpty()) {
      elements.add(XmlElement.of("anyExt", extensions));
    }
    XmlElement root =
        XmlElement.of("mcpttinfo", XmlElement.of("mcptt-Params", elements))
            .with("xmlns", "urn:3gpp:ns:mcpttInfo:1.0");
    return new Part(MEDIA_TYPE, XmlWriter.write(root));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof McpttInfo info
        && values.equals(info.values)
        && encrypted == info.encrypted;
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    Map<McpttParam<?>, Object> shown = new HashMap<>(values);
    shown.replace(McpttParam.ACCESS_TOKEN, "hidden");
    return "McpttInfo" + shown;
  }

  private static Object ofDuplicates(Object first, Object later) {
    return later.equals(true) ? later : first;
  }

  private static boolean isEncrypted(XmlElement element) {
    return element.attribute("type").filter("Encrypted"::equalsIgnoreCase).isPresent()
        || element.is("EncryptedData")
        || element.children().stream().anyMatch(McpttInfo::isEncrypted);
  }
}
