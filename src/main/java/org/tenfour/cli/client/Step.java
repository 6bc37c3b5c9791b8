package org.tenfour.cli.client;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tenfour.audio.WavReader;
import org.tenfour.client.Call;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.McpttClient;
import org.tenfour.client.PrivateCall;
import org.tenfour.wire.id.GroupId;

/** One checked step, with its file already read. */
record Step(String name, Action action) {
  static final String HELP =
      """
      %nSteps, separated by ';' or by lines:
        register              Register. Implied when it is left out.
        affiliate GROUP...    Take part in groups, given by name or by URI.
        deaffiliate GROUP...  Leave groups; all of them when none is named.
        call GROUP [KIND...]  Call a group. KIND: press (asks for the floor in the INVITE),
                              chat or broadcast, and emergency [alert] or peril.
        private USER [KIND...]  Call a user. KIND: press or duplex; auto, manual or force;
                              emergency [alert]; alias (the name is one); nowait.
        first USER,USER... [KIND...]  Ring them all, and talk to the first to answer.
        rejoin [GROUP 'URI']  Enter the call last left, or one by its session identity.
        answer [SECONDS]      Wait for a call, and answer it if it rings.
        decline [SECONDS]     Wait for a call to ring, and turn it down.
        press [PRIORITY]      Ask for the floor; goes on once granted or queued.
        release               Give up the floor, or the place in its queue.
        say FILE.wav          Wait for the floor, play the file to its end, release.
        wait SECONDS          Listen for that long.
        wait burst [SECONDS]  Wait until one more burst of speech has been heard.
        wait end [SECONDS]    Wait until the call is over.
        wait for TEXT [SECS]  Wait until one more line with this text has been printed.
        hangup                Leave the call.
        listen USER           Hear what that user's client picks up (ambient listening).
        be-heard USER         Have that user listen to this client.
        microphone FILE.wav   What this client picks up, in a loop. It can then be listened to.
        hold, resume          Put a private call on hold, and take it up again.
        select NAME           Turn to the call with this user or group.
        downgrade [alert [USER]]  End the emergency of the call, and an alert with it.
        upgrade KIND          Make the call 'emergency [alert]' or 'peril', and press.
        alert GROUP           Raise an emergency alert.
        cancel GROUP WHAT     End 'peril', 'emergency' or '[emergency] alert [USER]'.
        alias VERB NAME       activate, takeover or deactivate a functional alias.
        locate LAT LON        Set the position, in degrees.
        participants          Show who is in the call, from now on.
        watch GROUP           Show who is affiliated and if it has a call; 'unwatch' stops.
        remote-call USER GROUP [quiet]  Have another user's client call a group.
        call-back USER [low|normal|high|cancel]  Ask to be called back, or no longer.
        remote-private USER CALLED [quiet]  Have USER's client call CALLED.
        consult USER [alias]  Hold the private call, and call whom it is to go to.
        transfer [USER [alias]]  Transfer the private call; after 'consult', alone.
        forward USER [alias] [SECS]  Wait for a call to ring, and forward it.
        security-data USER p25|tetra HEX  Send a radio its system's key management data.
      Optional SECONDS limit a wait, which then fails. '#' starts a comment.
      %nExample:
        tenfour client --user alice \\
          --script 'affiliate fire-1; call fire-1; say hello.wav; hangup'""";

  private static final String NAMES =
      "register, affiliate, deaffiliate, call, rejoin, answer, decline, press, release, say, wait,"
          + " hangup, upgrade, alert, cancel, alias, locate, participants, watch, unwatch, remote-call,"
          + " security-data, private, first, hold, resume, select, downgrade,"
          + " call-back, remote-private, consult, transfer, forward, listen, be-heard, microphone";

  interface Action {
    void run(Operator operator) throws InterruptedException;
  }

  /** Throws an IllegalArgumentException that says what is wrong with the words. */
  static Step of(List<String> words, ClientOptions options) throws IOException {
    String name = words.get(0).toLowerCase(Locale.ROOT);
    return new Step(name, action(name, words.subList(1, words.size()), options));
  }

  private static Action action(String name, List<String> rest, ClientOptions options)
      throws IOException {
    return switch (name) {
      case "register" -> plain(rest, name, Operator::register);
      case "release" -> plain(rest, name, Operator::release);
      case "hangup" -> plain(rest, name, Operator::hangUp);
      case "affiliate" -> {
        Script.require(!rest.isEmpty(), "affiliate GROUP...");
        GroupId[] groups = groups(rest, options);
        yield operator -> operator.affiliate(groups);
      }
      case "deaffiliate" -> {
        GroupId[] groups = groups(rest, options);
        yield operator -> operator.deaffiliate(groups);
      }
      case "call" -> GroupSteps.call(rest, options);
      case "private", "first" -> PrivateSteps.call(name, rest, options);
      case "hold" -> plain(rest, name, op -> op.inPrivateCall(PrivateCall::hold));
      case "resume" -> plain(rest, name, op -> op.inPrivateCall(PrivateCall::resume));
      case "listen", "be-heard" -> PrivateSteps.ambient(name, rest, options);
      case "microphone" -> PrivateSteps.microphone(rest);
      case "select" -> PrivateSteps.select(rest, options);
      case "downgrade" -> PrivateSteps.downgrade(rest, options);
      case "call-back" -> ServiceSteps.callBack(rest, options);
      case "remote-private" -> ServiceSteps.remoteCall(rest, options);
      case "consult" -> ServiceSteps.consult(rest, options);
      case "transfer" -> ServiceSteps.transfer(rest, options);
      case "forward" -> ServiceSteps.forward(rest, options);
      case "rejoin" -> GroupSteps.rejoin(rest, options);
      case "upgrade" -> GroupSteps.upgrade(rest);
      case "alert" -> GroupSteps.onGroup(name, rest, options, McpttClient::alert);
      case "cancel" -> GroupSteps.cancel(rest, options);
      case "alias" -> GroupSteps.alias(rest, options);
      case "locate" -> GroupSteps.locate(rest);
      case "participants" -> plain(rest, name, op -> op.inCall(Call::watchParticipants));
      case "watch" -> GroupSteps.onGroup(name, rest, options, McpttClient::watch);
      case "unwatch" -> GroupSteps.onGroup(name, rest, options, McpttClient::unwatch);
      case "remote-call" -> GroupSteps.remoteCall(rest, options);
      case "security-data" -> GroupSteps.securityData(rest, options);
      case "answer", "decline" -> {
        Optional<Duration> limit = Script.seconds(rest, name + " [SECONDS]");
        yield name.equals("answer") ? op -> op.answer(limit) : op -> op.decline(limit);
      }
      case "press" -> {
        String number = rest.isEmpty() ? "0" : String.join(" ", rest);
        Script.require(
            number.matches("\\d{1,3}") && Integer.parseInt(number) <= 255,
            "press [PRIORITY], with a priority from 0 to 255");
        yield operator -> operator.press(Integer.parseInt(number));
      }
      case "say" -> {
        Script.require(!rest.isEmpty(), "say FILE.wav");
        short[] speech = WavReader.read(Script.file(rest));
        yield operator -> operator.say(speech);
      }
      case "wait" -> waiting(rest);
      default -> throw new IllegalArgumentException("no such step; the steps are " + NAMES);
    };
  }

  private static Action waiting(List<String> rest) {
    String usage = "wait SECONDS, wait burst|end [SECONDS] or wait for 'TEXT' [SECONDS]";
    Script.require(!rest.isEmpty(), usage);
    if (rest.get(0).equals("for") && rest.size() > 1) {
      Optional<Duration> limit = Script.seconds(rest.subList(2, rest.size()), usage);
      return operator -> operator.awaitLine(rest.get(1), limit);
    }
    if (rest.get(0).equals("burst") || rest.get(0).equals("end")) {
      Optional<Duration> limit = Script.seconds(rest.subList(1, rest.size()), usage);
      return rest.get(0).equals("end") ? op -> op.awaitEnd(limit) : op -> op.awaitBurst(limit);
    }
    Duration time = Script.seconds(rest, usage).orElseThrow();
    return operator -> operator.listen(time);
  }

  private static Action plain(List<String> rest, String name, Action action) {
    Script.require(rest.isEmpty(), name + ", with nothing after it");
    return action;
  }

  private static GroupId[] groups(List<String> names, ClientOptions options) {
    return names.stream().map(options::group).toArray(GroupId[]::new);
  }
}
