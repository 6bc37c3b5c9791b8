package org.tenfour.client;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Tells each MESSAGE from the server by its body, and hands it to its procedure. */
record Notices(
    Line line,
    Emergencies emergencies,
    Alerts alerts,
    Affiliations affiliations,
    RemoteCalls remoteCalls,
    LocationReporter location,
    ServiceRequests requests,
    RequestedCalls requested) {

  /** The 200 goes before whatever the message makes the client send. */
  void receive(ServerTransaction message) {
    Body body = Line.body(message.request());
    Optional<Runnable> procedure = procedure(McpttInfo.in(body).orElse(McpttInfo.EMPTY), body);
    if (procedure.isPresent()) {
      message.respond(200, "OK");
      procedure.get().run();
    } else {
      message.refuse(415, "Unsupported Media Type", "the client knows no such message");
    }
  }

  private Optional<Runnable> procedure(McpttInfo info, Body body) {
    Optional<GroupId> group =
        info.get(McpttParam.ASSOCIATED_GROUP_ID).or(() -> info.get(McpttParam.CALLING_GROUP_ID));
    Optional<InterSdMessage> secret =
        body.part(InterSdMessage.MEDIA_TYPE).map(part -> InterSdMessage.read(part.bytes()));
    if (secret.isPresent()) {
      ClientEvent event =
          new ClientEvent.SecurityData(info.get(McpttParam.CALLING_USER_ID), secret.get());
      return Optional.of(() -> line.events().accept(event));
    } else if (CallService.answeredBy(info).isPresent()) {
      return Optional.of(() -> requests.answered(info));
    } else if (CallService.requestedBy(info).isPresent()) {
      return requested.procedure(info);
    } else if (Alerts.isConfirmation(info)) {
      return Optional.of(() -> alerts.confirmed(info));
    } else if (info.get(McpttParam.GROUP_GEO_AREA_IND).isPresent()) {
      return group.map(id -> () -> crossedGroupArea(id, info.is(McpttParam.GROUP_GEO_AREA_IND)));
    } else if (info.get(McpttParam.EMERGENCY_ALERT_AREA_IND).isPresent()) {
      return Optional.of(
          () -> crossedAlertArea(group, info.is(McpttParam.EMERGENCY_ALERT_AREA_IND)));
    } else if (info.get(McpttParam.RESPONSE_TYPE).orElse("").equals(RemoteCalls.RESPONSE)) {
      return Optional.of(() -> remoteCalls.answered(info));
    } else if (info.get(McpttParam.REQUEST_TYPE).orElse("").equals(RemoteCalls.REQUEST)) {
      return info.get(McpttParam.CALLING_USER_ID)
          .flatMap(by -> group.map(id -> () -> remoteCalls.asked(by, id, info)));
    } else if (Stream.of(
            McpttParam.ALERT_IND, McpttParam.EMERGENCY_IND, McpttParam.IMMINENT_PERIL_IND)
        .anyMatch(indication -> info.get(indication).isPresent())) {
      return info.get(McpttParam.CALLING_GROUP_ID)
          .map(id -> () -> alerts.notified(id, info, LocationReporter.pointIn(body)));
    }
    return LocationInfo.in(body).map(document -> () -> location.receive(document));
  }

  /** TS 24.379 12.1.1.4. */
  private void crossedGroupArea(GroupId group, boolean entered) {
    line.events().accept(new ClientEvent.GroupAreaCrossed(group, entered));
    line.unattended(
        entered
            ? affiliations.change(List.of(group), List.of())
            : affiliations.change(List.of(), List.of(group)));
  }

  /** TS 24.379 12.1.1.6. */
  private void crossedAlertArea(Optional<GroupId> named, boolean entered) {
    line.events().accept(new ClientEvent.AlertAreaCrossed(entered));
    if (entered && !emergencies.isUserInEmergency()) {
      // The same move may have entered the area of the only group that the user has.
      line.unattended(affiliations.settled().thenCompose(ready -> alerts.raise(alertGroup(named))));
    }
  }

  private GroupId alertGroup(Optional<GroupId> named) {
    return named
        .or(() -> Optional.ofNullable(line.options().alertGroup()))
        .or(() -> affiliations.groups().stream().findFirst())
        .orElseThrow(() -> new ClientException("no alert was raised: there is no group to alert"));
  }
}
