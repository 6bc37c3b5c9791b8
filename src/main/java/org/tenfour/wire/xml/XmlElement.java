package org.tenfour.wire.xml;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An element with its text or its children. The reader gives local names, since clients get
 * namespaces wrong. The writer writes names as they are, so prefixes and xmlns attributes are up to
 * whoever builds the tree.
 */
public record XmlElement(
    String name, Map<String, String> attributes, String text, List<XmlElement> children) {
  public XmlElement {
    attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
    children = List.copyOf(children);
  }

  public static XmlElement of(String name, String text) {
    return new XmlElement(name, Map.of(), text, List.of());
  }

  public static XmlElement of(String name, XmlElement... children) {
    return of(name, List.of(children));
  }

  public static XmlElement of(String name, List<XmlElement> children) {
    return new XmlElement(name, Map.of(), "", children);
  }

  public XmlElement with(String attribute, String value) {
    Map<String, String> more = new LinkedHashMap<>(attributes);
    more.put(attribute, value);
    return new XmlElement(name, more, text, children);
  }

  /** With the attribute, if it has a value. */
  XmlElement withAny(String attribute, @Nullable Object value) {
    return value == null ? this : with(attribute, value.toString());
  }

  public boolean is(String wanted) {
    return name.equalsIgnoreCase(wanted);
  }

  /** Without surrounding blanks. A blank attribute counts as absent. */
  public Optional<String> attribute(String attribute) {
    return Optional.ofNullable(attributes.get(attribute))
        .map(String::strip)
        .filter(value -> !value.isEmpty());
  }

  public Stream<XmlElement> children(String wanted) {
    return children.stream().filter(child -> child.is(wanted));
  }

  /** The elements of this name at any depth below, in document order. */
  public Stream<XmlElement> descendants(String wanted) {
    List<XmlElement> found = new ArrayList<>();
    collect(wanted, found);
    return found.stream();
  }

  /** The text of the first element of this name below that has any. */
  public Optional<String> textOf(String wanted) {
    return descendants(wanted).map(XmlElement::text).filter(found -> !found.isEmpty()).findFirst();
  }

  private void collect(String wanted, List<XmlElement> found) {
    for (XmlElement child : children) {
      if (child.is(wanted)) {
        found.add(child);
      }
      child.collect(wanted, found);
    }
  }
}
