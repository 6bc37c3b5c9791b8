package org.tenfour.admin;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tenfour.admin.Problem.Kind;

/** Every operation of the REST API. A test holds openapi.json to this list. */
enum Route {
  DESCRIBE("GET", "/openapi.json"),
  LIST_USERS("GET", "/users"),
  GET_USER("GET", "/users/{name}"),
  PUT_USER("PUT", "/users/{name}"),
  DELETE_USER("DELETE", "/users/{name}"),
  LIST_GROUPS("GET", "/groups"),
  GET_GROUP("GET", "/groups/{name}"),
  PUT_GROUP("PUT", "/groups/{name}"),
  DELETE_GROUP("DELETE", "/groups/{name}"),
  LIST_AFFILIATIONS("GET", "/groups/{name}/affiliations"),
  REQUEST_REMOTE_CALL("POST", "/groups/{name}/remote-calls"),
  REQUEST_REMOTE_PRIVATE_CALL("POST", "/users/{name}/remote-calls"),
  LIST_ALIASES("GET", "/functional-aliases"),
  GET_ALIAS("GET", "/functional-aliases/{name}"),
  PUT_ALIAS("PUT", "/functional-aliases/{name}"),
  DELETE_ALIAS("DELETE", "/functional-aliases/{name}"),
  LIST_ACTIVATIONS("GET", "/functional-aliases/{name}/activations"),
  DEACTIVATE_ALIAS("DELETE", "/functional-aliases/{name}/activations/{user}"),
  LIST_USER_ACTIVATIONS("GET", "/users/{name}/functional-aliases"),
  LIST_ALERT_AREAS("GET", "/alert-areas"),
  GET_ALERT_AREA("GET", "/alert-areas/{name}"),
  PUT_ALERT_AREA("PUT", "/alert-areas/{name}"),
  DELETE_ALERT_AREA("DELETE", "/alert-areas/{name}"),
  LIST_PARTNERS("GET", "/partners"),
  GET_PARTNER("GET", "/partners/{name}"),
  PUT_PARTNER("PUT", "/partners/{name}"),
  DELETE_PARTNER("DELETE", "/partners/{name}"),
  LIST_RADIO_LINKS("GET", "/radio-links"),
  GET_RADIO_LINK("GET", "/radio-links/{name}"),
  PUT_RADIO_LINK("PUT", "/radio-links/{name}"),
  DELETE_RADIO_LINK("DELETE", "/radio-links/{name}"),
  LIST_LOCATIONS("GET", "/locations"),
  GET_LOCATION("GET", "/users/{name}/location"),
  REQUEST_LOCATION("POST", "/users/{name}/location/request"),
  LIST_EMERGENCIES("GET", "/emergencies"),
  GET_EMERGENCY("GET", "/groups/{name}/emergency"),
  CANCEL_EMERGENCY("DELETE", "/groups/{name}/emergency"),
  CANCEL_ALERT("DELETE", "/groups/{name}/alerts/{user}"),
  LIST_AMBIENT_LISTENING("GET", "/ambient-listening"),
  RELEASE_AMBIENT_LISTENING("DELETE", "/ambient-listening/{name}"),
  READ_AUDIT_LOG("GET", "/audit"),
  LIST_CALLS("GET", "/calls"),
  END_CALL("DELETE", "/calls/{name}");

  private final String method;
  private final String template;
  private final Pattern pattern;

  Route(String method, String path) {
    this.method = method;
    template = "/api/v1" + path;
    pattern =
        Pattern.compile(template.replace(".", "\\.").replaceAll("\\{\\w+}", "([^/]+)") + "/?");
  }

  /** Throws the 404 or 405 if there is none. */
  static Route of(String method, String path) {
    List<Route> atPath = Arrays.stream(values()).filter(route -> route.covers(path)).toList();
    if (atPath.isEmpty()) {
      throw unknown();
    }
    // The container leaves out the body of an answer to HEAD.
    String wanted = method.equals("HEAD") ? "GET" : method;
    return atPath.stream()
        .filter(route -> route.method.equals(wanted))
        .findFirst()
        .orElseThrow(
            () ->
                Problem.methodNotAllowed(
                    atPath.stream().map(Route::method).collect(Collectors.joining(", "))));
  }

  static Problem unknown() {
    return new Problem(Kind.NOT_FOUND, "no such resource; " + DESCRIBE.template + " lists them");
  }

  String method() {
    return method;
  }

  String template() {
    return template;
  }

  boolean covers(String path) {
    return pattern.matcher(path).matches();
  }

  /** What stands for {name} in the path; empty if the route has none. */
  String nameIn(String path) {
    return parameter(path, 1);
  }

  /** What stands for {user}, which follows {name}. */
  String userIn(String path) {
    return parameter(path, 2);
  }

  private String parameter(String path, int number) {
    Matcher parts = pattern.matcher(path);
    return parts.matches() && parts.groupCount() >= number ? parts.group(number) : "";
  }
}
