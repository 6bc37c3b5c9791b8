package org.tenfour.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.tenfour.directory.RadioLink;
import org.tenfour.directory.RadioLinkJson;
import org.tenfour.radio.Iwf;
import org.tenfour.radio.LinkStatus;

/** Shows radio links together with their state. */
@Singleton
public final class RadioLinkOperations {
  private final Iwf iwf;

  @Inject
  RadioLinkOperations(Iwf iwf) {
    this.iwf = iwf;
  }

  ObjectNode write(RadioLink link) {
    return write(link, iwf.statusOf(link.name()));
  }

  static ObjectNode write(RadioLink link, LinkStatus status) {
    ObjectNode json = RadioLinkJson.write(link);
    ObjectNode state =
        json.putObject("status")
            .put("state", status.cause().isEmpty() ? "up" : "down")
            .put("cause", status.cause().orElse(null));
    ArrayNode talkgroups = state.putArray("talkgroups");
    for (LinkStatus.OfTalkgroup one : status.talkgroups()) {
      talkgroups
          .addObject()
          .put("talkgroup", one.talkgroup().number())
          .put("affiliated", one.affiliated())
          .put("inCall", one.inCall());
    }
    ObjectNode faults = state.putObject("faults");
    status.faults().forEach((fault, count) -> faults.put(fault.text(), count));
    return json;
  }
}
