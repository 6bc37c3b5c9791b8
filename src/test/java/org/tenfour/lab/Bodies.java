package org.tenfour.lab;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The XML that a client sends. */
public final class Bodies {
  public static final String SDP = "application/sdp";
  public static final String INFO = "application/vnd.3gpp.mcptt-info+xml";
  public static final String PIDF = "application/pidf+xml";
  public static final String SETTINGS = "application/poc-settings+xml";
  public static final String LISTS = "application/resource-lists+xml";
  private static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";

  private Bodies() {}

  public static String info(String... elements) {
    return DECLARATION
        + "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>"
        + String.join("", elements)
        + "</mcptt-Params></mcpttinfo>";
  }

  public static String bare(String name, Object value) {
    return "<" + name + ">" + value + "</" + name + ">";
  }

  public static String uri(String name, String value) {
    return wrapped(name, "mcpttURI", value);
  }

  public static String flag(String name, boolean value) {
    return wrapped(name, "mcpttBoolean", value);
  }

  public static String client(String id) {
    return wrapped("mcptt-client-id", "mcpttString", id);
  }

  private static String wrapped(String name, String wrapper, Object value) {
    return "<" + name + " type=\"Normal\">" + bare(wrapper, value) + "</" + name + ">";
  }

  public static String list(String user) {
    return DECLARATION
        + "<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list><entry uri=\""
        + user
        + "\"/></list></resource-lists>";
  }

  public static String settings(String client, String answerMode) {
    return DECLARATION
        + "<poc-settings xmlns=\"urn:oma:params:xml:ns:poc:poc-settings\"><entity id=\""
        + client
        + "\">"
        + bare("am-settings", bare("answer-mode", answerMode))
        + "</entity></poc-settings>";
  }

  public static String pidf(String user, String client, String pId, String... groups) {
    return DECLARATION
        + "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:pi=\"urn:3gpp:ns:mcpttPresInfo:1.0\" entity=\""
        + user
        + "\">"
        + "<tuple id=\""
        + client
        + "\"><status>"
        + Stream.of(groups)
            .map(group -> "<pi:affiliation group=\"" + Lab.id(group) + "\"/>")
            .collect(Collectors.joining())
        + "</status></tuple>"
        + bare("pi:p-id", pId)
        + "</presence>";
  }
}
