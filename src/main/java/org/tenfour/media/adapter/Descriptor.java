package org.tenfour.media.adapter;

import jakarta.resource.ResourceException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** An ra.xml, and the objects that it describes. */
final class Descriptor {
  private final Element root;

  Descriptor(URL location) throws ResourceException {
    try (InputStream in = location.openStream()) {
      DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultInstance();
      parsers.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      root = parsers.newDocumentBuilder().parse(in).getDocumentElement();
    } catch (IOException | ParserConfigurationException | SAXException e) {
      throw new ResourceException("cannot read " + location + ": " + e.getMessage(), e);
    }
  }

  /** A new instance of the class that the element names. */
  <T> T create(String element, Class<T> type) throws ResourceException {
    String name = text(root, element);
    try {
      return Class.forName(name).asSubclass(type).getConstructor().newInstance();
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new ResourceException("ra.xml names an unusable " + element + ": " + name, e);
    }
  }

  /** Sets each config-property, to the deployer's value where there is one. */
  void configure(Object bean, Map<String, String> overrides) throws ResourceException {
    NodeList properties = root.getElementsByTagName("config-property");
    for (int i = 0; i < properties.getLength(); i++) {
      Element property = (Element) properties.item(i);
      String name = text(property, "config-property-name");
      String value = overrides.getOrDefault(name, text(property, "config-property-value"));
      try {
        Class<?> type = Class.forName(text(property, "config-property-type"));
        Object typed = type.getMethod("valueOf", String.class).invoke(null, value);
        bean.getClass().getMethod("set" + name, type).invoke(bean, typed);
      } catch (ReflectiveOperationException e) {
        throw new ResourceException("cannot set " + name + " of ra.xml to '" + value + "'", e);
      }
    }
  }

  private static String text(Element parent, String name) throws ResourceException {
    Node element = parent.getElementsByTagName(name).item(0);
    if (element == null) {
      throw new ResourceException("ra.xml lacks " + name);
    }
    return element.getTextContent().strip();
  }
}
