package org.tenfour.admin;

import static org.tenfour.admin.Answer.list;
import static org.tenfour.admin.Answer.ok;
import static org.tenfour.admin.Answer.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Supplier;
import javax.servlet.http.HttpServletResponse;
import org.tenfour.admin.Problem.Kind;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.call.Calls;
import org.tenfour.directory.AlertArea;
import org.tenfour.directory.AlertAreaJson;
import org.tenfour.directory.AliasJson;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Group;
import org.tenfour.directory.GroupJson;
import org.tenfour.directory.StoredDirectory;
import org.tenfour.directory.User;
import org.tenfour.directory.UserJson;
import org.tenfour.location.Locations;
import org.tenfour.location.Position;
import org.tenfour.location.Tracking;

/** What each route does, for an administrator who has logged in. */
@Singleton
public final class Operations {
  private final StoredDirectory directory;
  private final Affiliations affiliations;
  private final Provider<Calls> calls;
  private final Locations locations;
  private final Provider<Tracking> tracking;

  @Inject
  Operations(
      StoredDirectory directory,
      Affiliations affiliations,
      Provider<Calls> calls,
      Locations locations,
      Provider<Tracking> tracking) {
    this.directory = directory;
    this.affiliations = affiliations;
    this.calls = calls;
    this.locations = locations;
    this.tracking = tracking;
  }

  Answer perform(Route route, String path, Supplier<JsonNode> body) {
    String name = route.nameIn(path);
    return switch (route) {
      case DESCRIBE -> Operations::describe;
      case LIST_USERS -> list(directory.view().users(), UserJson::write);
      case GET_USER -> ok(UserJson.write(user(name)));
      case PUT_USER -> saved(directory.putUser(name, body.get()), UserJson::write);
      case DELETE_USER -> deleted(directory.deleteUser(name), "user", name);
      case LIST_GROUPS -> list(directory.view().groups(), GroupJson::write);
      case GET_GROUP -> ok(GroupJson.write(group(name)));
      case PUT_GROUP -> saved(directory.putGroup(name, body.get()), GroupJson::write);
      case DELETE_GROUP -> deleted(directory.deleteGroup(name), "group", name);
      case LIST_AFFILIATIONS ->
          ok(LiveJson.affiliations(affiliations.affiliatedTo(group(name).id())));
      case LIST_ALIASES -> list(directory.view().aliases(), AliasJson::write);
      case GET_ALIAS -> ok(AliasJson.write(alias(name)));
      case PUT_ALIAS -> saved(directory.putAlias(name, body.get()), AliasJson::write);
      case DELETE_ALIAS -> deleted(directory.deleteAlias(name), "functional alias", name);
      case LIST_ALERT_AREAS -> list(directory.view().alertAreas(), AlertAreaJson::write);
      case GET_ALERT_AREA -> ok(AlertAreaJson.write(alertArea(name)));
      case PUT_ALERT_AREA -> saved(directory.putAlertArea(name, body.get()), AlertAreaJson::write);
      case DELETE_ALERT_AREA -> deleted(directory.deleteAlertArea(name), "alert area", name);
      case LIST_LOCATIONS -> ok(LiveJson.positions(locations.all()));
      case GET_LOCATION -> ok(LiveJson.position(position(name)));
      case REQUEST_LOCATION -> requestLocation(name);
      case LIST_CALLS -> ok(LiveJson.calls(calls.get().inProgress()));
    };
  }

  private Answer requestLocation(String name) {
    int asked = tracking.get().request(user(name).id());
    if (asked == 0) {
      throw new Problem(Kind.CONFLICT, "no client of " + name + " is registered");
    }
    return Answer.of(
        HttpServletResponse.SC_ACCEPTED,
        JsonNodeFactory.instance.objectNode().put("clients", asked));
  }

  private Position position(String name) {
    return locations
        .of(user(name).id())
        .orElseThrow(() -> new Problem(Kind.NOT_FOUND, name + " has reported no position"));
  }

  private User user(String name) {
    return directory.view().userNamed(name).orElseThrow(() -> absent("user", name));
  }

  private Group group(String name) {
    return directory.view().groupNamed(name).orElseThrow(() -> absent("group", name));
  }

  private FunctionalAlias alias(String name) {
    return directory.view().aliasNamed(name).orElseThrow(() -> absent("functional alias", name));
  }

  private AlertArea alertArea(String name) {
    return directory.view().alertAreaNamed(name).orElseThrow(() -> absent("alert area", name));
  }

  private static void describe(HttpServletResponse response) throws IOException {
    response.setContentType(Answer.JSON);
    try (InputStream description = Operations.class.getResourceAsStream("openapi.json")) {
      description.transferTo(response.getOutputStream());
    }
  }

  private static Answer deleted(boolean existed, String kind, String name) {
    if (!existed) {
      throw absent(kind, name);
    }
    return Answer.NO_CONTENT;
  }

  private static Problem absent(String kind, String name) {
    return new Problem(Kind.NOT_FOUND, "there is no " + kind + " named " + name);
  }
}
