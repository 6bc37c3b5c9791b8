package org.tenfour.cli.radio;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tenfour.audio.WavReader;
import org.tenfour.cli.client.Script;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.xml.LocationPoint;

/** One checked step, with its file already read. */
interface RadioStep {
  String HELP =
      """
      %nSteps, separated by ';' or by lines:
        say FILE.wav          Key, play the file to its end, unkey.
        wait SECONDS          Listen for that long.
        wait burst [SECONDS]  Wait until one more burst of speech has been heard.
        wait for TEXT [SECS]  Wait until one more line with this text has been printed.
        call NUMBER           Call one radio or handset. 'say' then goes to it alone.
        hang up               End the private call, and go back to the talkgroup.
      With --websocket also:
        call WHOM [HOW...]    WHOM may be an MCPTT ID. HOW: manual, forced, duplex, emergency, alert.
        answer                Accept the private call that rings; 'decline' refuses it.
        affiliate             Take part in the talkgroup by name; 'deaffiliate' leaves it.
        emergency [alert]     Make an emergency call, or make the call one.
        peril                 The same for imminent peril.
        alert                 Raise an emergency alert.
        cancel WHAT           End 'peril', 'emergency' or '[emergency] alert [MCPTT-ID]'.
        locate LAT LON        Report the position, in degrees.
      Optional SECONDS limit a wait, which then fails. '#' starts a comment.
      %nExample:
        tenfour radio --unit 3100001 --talkgroup 9 --script 'say hello.wav; wait burst 30'""";

  void run(Radio radio) throws InterruptedException;

  /** Throws an IllegalArgumentException that says what is wrong with the words. */
  static RadioStep of(List<String> words, boolean signals) throws IOException {
    String name = words.get(0).toLowerCase(Locale.ROOT);
    List<String> rest = words.subList(1, words.size());
    if (name.equals("say")) {
      Script.require(!rest.isEmpty(), "say FILE.wav");
      short[] speech = WavReader.read(Script.file(rest));
      return radio -> radio.say(speech);
    }
    if (name.equals("wait")) {
      return waiting(rest);
    }
    ObjectNode event = event(name, rest);
    boolean plainCall = name.equals("call") && event.has("to") && rest.size() == 1;
    if (!signals && !plainCall && !name.equals("hang")) {
      throw new IllegalArgumentException("USRP carries only speech; this needs --websocket");
    }
    return radio -> radio.ask(event);
  }

  private static ObjectNode event(String name, List<String> rest) {
    return switch (name) {
      case "affiliate", "deaffiliate", "alert", "peril" -> {
        Script.require(rest.isEmpty(), name + ", with nothing after it");
        yield WebSocketUplink.event(name.equals("peril") ? "imminent-peril" : name);
      }
      case "emergency" -> {
        Script.require(rest.isEmpty() || rest.equals(List.of("alert")), "emergency [alert]");
        yield WebSocketUplink.event(name).put("alert", !rest.isEmpty());
      }
      case "call" -> call(rest);
      case "answer", "decline" -> {
        Script.require(rest.isEmpty(), name + ", with nothing after it");
        yield WebSocketUplink.event("private-" + name);
      }
      case "hang" -> {
        Script.require(rest.equals(List.of("up")), "hang up");
        yield WebSocketUplink.event("private-hang-up");
      }
      case "cancel" -> cancel(rest);
      case "locate" -> {
        LocationPoint point = Script.position(rest);
        yield WebSocketUplink.event(name)
            .put("latitude", point.latitude())
            .put("longitude", point.longitude());
      }
      default ->
          throw new IllegalArgumentException(
              "no such step; the steps are say, wait, call, answer, decline, hang up, affiliate, deaffiliate, emergency, peril, alert, cancel, locate");
    };
  }

  private static ObjectNode call(List<String> rest) {
    Script.require(
        String.join(" ", rest)
            .matches("(\\d{1,8}|\\S+:\\S+)( (manual|forced|duplex|emergency|alert))*"),
        "call NUMBER or MCPTT-ID, then any of manual, forced, duplex, emergency, alert");
    ObjectNode event = WebSocketUplink.event("private-call");
    String whom = rest.get(0);
    if (whom.contains(":")) {
      event.put("user", new McpttId(whom).uri());
    } else {
      event.put("to", new UnitId(Integer.parseInt(whom)).number());
    }
    for (String how : rest.subList(1, rest.size())) {
      if (how.equals("manual") || how.equals("forced")) {
        event.put("commencement", how);
      } else {
        event.put(how, true);
      }
    }
    return event;
  }

  private static ObjectNode cancel(List<String> rest) {
    String what = String.join(" ", rest);
    Script.require(
        what.matches("peril|emergency|(emergency )?alert( \\S+:\\S+)?"),
        "cancel peril, cancel emergency or cancel [emergency] alert [MCPTT-ID]");
    ObjectNode event =
        WebSocketUplink.event("cancel")
            .put("priority", !rest.get(0).equals("alert"))
            .put("alert", rest.contains("alert"));
    return what.contains(":")
        ? event.put("of", new McpttId(rest.get(rest.size() - 1)).uri())
        : event;
  }

  private static RadioStep waiting(List<String> rest) {
    String usage = "wait SECONDS, wait burst [SECONDS] or wait for 'TEXT' [SECONDS]";
    Script.require(!rest.isEmpty(), usage);
    if (rest.get(0).equals("for") && rest.size() > 1) {
      Optional<Duration> limit = Script.seconds(rest.subList(2, rest.size()), usage);
      return radio -> radio.receiver().awaitLine(rest.get(1), limit);
    }
    if (rest.get(0).equals("burst")) {
      Optional<Duration> limit = Script.seconds(rest.subList(1, rest.size()), usage);
      return radio -> radio.receiver().awaitBurst(limit);
    }
    Duration time = Script.seconds(rest, usage).orElseThrow();
    return radio -> radio.receiver().listen(time);
  }
}
