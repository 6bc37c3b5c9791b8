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
import org.tenfour.directory.AlertAreaJson;
import org.tenfour.directory.AliasJson;
import org.tenfour.directory.GroupJson;
import org.tenfour.directory.StoredDirectory;
import org.tenfour.directory.UserJson;
import org.tenfour.location.Locations;
import org.tenfour.location.Position;
import org.tenfour.location.Tracking;

/** What each route does, for an administrator who has logged in. */
@Singleton
public final class Operations {
  private final StoredDirectory directory;
  private final Affiliations affiliations;
  private final CallOperations calls;
  private final Locations locations;
  private final Provider<Tracking> tracking;
  private final AliasOperations aliases;
  private final RemoteCallOperations remoteCalls;
  private final EmergencyOperations emergencies;
  private final PartnerOperations partners;
  private final RadioLinkOperations radioLinks;
  private final AuditOperations audit;
  private final Provider<AmbientOperations> ambient;
  private final Entries entries;

  @Inject
  Operations(
      StoredDirectory directory,
      Affiliations affiliations,
      CallOperations calls,
      Locations locations,
      Provider<Tracking> tracking,
      AliasOperations aliases,
      RemoteCallOperations remoteCalls,
      EmergencyOperations emergencies,
      PartnerOperations partners,
      RadioLinkOperations radioLinks,
      AuditOperations audit,
      Provider<AmbientOperations> ambient) {
    this.directory = directory;
    this.affiliations = affiliations;
    this.calls = calls;
    this.locations = locations;
    this.tracking = tracking;
    this.aliases = aliases;
    this.remoteCalls = remoteCalls;
    this.emergencies = emergencies;
    this.partners = partners;
    this.radioLinks = radioLinks;
    this.audit = audit;
    this.ambient = ambient;
    entries = new Entries(directory);
  }

  Answer perform(Route route, String path, String query, Supplier<JsonNode> body) {
    String name = route.nameIn(path);
    return switch (route) {
      case DESCRIBE -> Operations::describe;
      case LIST_USERS -> list(directory.view().users(), UserJson::write);
      case GET_USER -> ok(UserJson.write(entries.user(name)));
      case PUT_USER -> saved(directory.putUser(name, body.get()), UserJson::write);
      case DELETE_USER -> deleted(directory.deleteUser(name), "user", name);
      case LIST_GROUPS -> list(directory.view().groups(), GroupJson::write);
      case GET_GROUP -> ok(GroupJson.write(entries.group(name)));
      case PUT_GROUP -> saved(directory.putGroup(name, body.get()), GroupJson::write);
      case DELETE_GROUP -> deleted(directory.deleteGroup(name), "group", name);
      case LIST_AFFILIATIONS ->
          ok(LiveJson.affiliations(affiliations.affiliatedTo(entries.group(name).id())));
      case REQUEST_REMOTE_CALL -> remoteCalls.request(entries.group(name).id(), body.get());
      case REQUEST_REMOTE_PRIVATE_CALL -> remoteCalls.request(entries.userId(name), body.get());
      case LIST_ALIASES -> list(directory.view().aliases(), AliasJson::write);
      case GET_ALIAS -> ok(AliasJson.write(entries.alias(name)));
      case PUT_ALIAS -> saved(directory.putAlias(name, body.get()), AliasJson::write);
      case DELETE_ALIAS -> deleted(directory.deleteAlias(name), "functional alias", name);
      case LIST_ACTIVATIONS -> aliases.holders(entries.alias(name).id());
      case DEACTIVATE_ALIAS ->
          aliases.deactivate(entries.alias(name).id(), entries.userId(route.userIn(path)));
      case LIST_USER_ACTIVATIONS -> aliases.activeFor(entries.user(name).id());
      case LIST_ALERT_AREAS -> list(directory.view().alertAreas(), AlertAreaJson::write);
      case GET_ALERT_AREA -> ok(AlertAreaJson.write(entries.alertArea(name)));
      case PUT_ALERT_AREA -> saved(directory.putAlertArea(name, body.get()), AlertAreaJson::write);
      case DELETE_ALERT_AREA -> deleted(directory.deleteAlertArea(name), "alert area", name);
      case LIST_PARTNERS -> list(directory.view().partners(), partners::write);
      case GET_PARTNER -> ok(partners.write(entries.partner(name)));
      case PUT_PARTNER -> saved(directory.putPartner(name, body.get()), partners::write);
      case DELETE_PARTNER -> deleted(directory.deletePartner(name), "partner", name);
      case LIST_RADIO_LINKS -> list(directory.view().radioLinks(), radioLinks::write);
      case GET_RADIO_LINK -> ok(radioLinks.write(entries.radioLink(name)));
      case PUT_RADIO_LINK -> saved(directory.putRadioLink(name, body.get()), radioLinks::write);
      case DELETE_RADIO_LINK -> deleted(directory.deleteRadioLink(name), "radio link", name);
      case LIST_LOCATIONS -> ok(LiveJson.positions(locations.all()));
      case GET_LOCATION -> ok(LiveJson.position(position(name)));
      case REQUEST_LOCATION -> requestLocation(name);
      case LIST_EMERGENCIES -> emergencies.all();
      case GET_EMERGENCY -> emergencies.of(entries.group(name).id());
      case CANCEL_EMERGENCY -> emergencies.cancel(entries.group(name).id());
      case CANCEL_ALERT ->
          emergencies.cancelAlert(entries.group(name).id(), entries.userId(route.userIn(path)));
      case LIST_AMBIENT_LISTENING -> ambient.get().all();
      case RELEASE_AMBIENT_LISTENING -> ambient.get().release(name);
      case READ_AUDIT_LOG -> audit.page(query);
      case LIST_CALLS -> calls.all();
      case END_CALL -> calls.end(name);
    };
  }

  private Answer requestLocation(String name) {
    int asked = tracking.get().request(entries.user(name).id());
    if (asked == 0) {
      throw new Problem(Kind.CONFLICT, "no client of " + name + " is registered");
    }
    return Answer.of(
        HttpServletResponse.SC_ACCEPTED,
        JsonNodeFactory.instance.objectNode().put("clients", asked));
  }

  private Position position(String name) {
    return locations
        .of(entries.userOrRadio(name))
        .orElseThrow(() -> new Problem(Kind.NOT_FOUND, name + " has reported no position"));
  }

  private static void describe(HttpServletResponse response) throws IOException {
    response.setContentType(Answer.JSON);
    try (InputStream description = Operations.class.getResourceAsStream("openapi.json")) {
      description.transferTo(response.getOutputStream());
    }
  }

  private static Answer deleted(boolean existed, String kind, String name) {
    if (!existed) {
      throw Entries.absent(kind, name);
    }
    return Answer.NO_CONTENT;
  }
}
