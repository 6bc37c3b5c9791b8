package org.tenfour.container.engine;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.servlet.ServletContext;
import javax.servlet.sip.annotation.SipApplication;
import javax.servlet.sip.annotation.SipListener;
import javax.servlet.sip.annotation.SipServlet;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** What the JSR 289 annotations and WEB-INF/sip.xml declare; the file wins. */
final class SipDescriptor {
  record ServletDefinition(
      String name, Class<?> type, int loadOnStartup, Map<String, String> parameters) {}

  String name = "";
  String mainServlet = "";
  int sessionTimeoutMinutes = 3;
  int proxyTimeoutSeconds = 180;
  final Set<Class<?>> listeners = new LinkedHashSet<>();
  private final Map<String, ServletDefinition> servlets = new LinkedHashMap<>();

  SipDescriptor(ServletContext web, List<Class<?>> classes)
      throws IOException, ClassNotFoundException {
    classes.forEach(this::readAnnotations);
    try (InputStream xml = web.getResourceAsStream("/WEB-INF/sip.xml")) {
      if (xml != null) {
        readXml(xml, web.getClassLoader());
      }
    } catch (ParserConfigurationException | SAXException e) {
      throw new IOException("sip.xml: " + e.getMessage(), e);
    }
    if (name.isEmpty() || !servlets.containsKey(mainServlet)) {
      throw new IllegalStateException("A SIP application needs a name and a main servlet");
    }
  }

  List<ServletDefinition> servletsInStartOrder() {
    return servlets.values().stream()
        .sorted(Comparator.comparingInt(ServletDefinition::loadOnStartup))
        .toList();
  }

  private void readAnnotations(Class<?> type) {
    SipApplication application =
        type.getAnnotation(SipApplication.class); // on a package-info class
    if (application != null) {
      name = application.name();
      mainServlet = application.mainServlet();
      sessionTimeoutMinutes = application.sessionTimeout();
      proxyTimeoutSeconds = application.proxyTimeout();
    }
    SipServlet servlet = type.getAnnotation(SipServlet.class);
    if (servlet != null) {
      String servletName = servlet.name().isEmpty() ? type.getSimpleName() : servlet.name();
      servlets.put(
          servletName, new ServletDefinition(servletName, type, servlet.loadOnStartup(), Map.of()));
    }
    if (type.isAnnotationPresent(SipListener.class)) {
      listeners.add(type);
    }
  }

  private void readXml(InputStream xml, ClassLoader loader)
      throws IOException, ClassNotFoundException, ParserConfigurationException, SAXException {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
    factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    Element root = factory.newDocumentBuilder().parse(xml).getDocumentElement();
    for (String unsupported : List.of("servlet-mapping", "security-constraint", "login-config")) {
      if (!all(root, unsupported).isEmpty()) {
        throw new IllegalStateException("sip.xml: <" + unsupported + "> is not supported");
      }
    }
    name = text(root, "app-name", name);
    mainServlet = text(root, "main-servlet", mainServlet);
    sessionTimeoutMinutes =
        Integer.parseInt(text(root, "session-timeout", "" + sessionTimeoutMinutes));
    proxyTimeoutSeconds = Integer.parseInt(text(root, "proxy-timeout", "" + proxyTimeoutSeconds));
    for (Element listener : all(root, "listener-class")) {
      listeners.add(loader.loadClass(listener.getTextContent().trim()));
    }
    for (Element servlet : all(root, "servlet")) {
      Map<String, String> parameters = new LinkedHashMap<>();
      for (Element parameter : all(servlet, "init-param")) {
        parameters.put(text(parameter, "param-name", ""), text(parameter, "param-value", ""));
      }
      String servletName = text(servlet, "servlet-name", "");
      servlets.put(
          servletName,
          new ServletDefinition(
              servletName,
              loader.loadClass(text(servlet, "servlet-class", "")),
              Integer.parseInt(text(servlet, "load-on-startup", "-1")),
              parameters));
    }
  }

  private static List<Element> all(Element parent, String tag) {
    NodeList nodes = parent.getElementsByTagNameNS("*", tag);
    List<Element> elements = new ArrayList<>();
    for (int i = 0; i < nodes.getLength(); i++) {
      elements.add((Element) nodes.item(i));
    }
    return elements;
  }

  private static String text(Element parent, String tag, String fallback) {
    return all(parent, tag).stream()
        .findFirst()
        .map(e -> e.getTextContent().trim())
        .orElse(fallback);
  }
}
