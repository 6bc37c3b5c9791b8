package org.tenfour.cli.client;

import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.tenfour.client.Call;
import org.tenfour.client.CallOptions;
import org.tenfour.client.Cancellation;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.McpttClient;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.LocationPoint;

/** Reads the steps for kinds of call, emergencies, aliases, location and subscriptions. */
final class GroupSteps {

  private GroupSteps() {}

  static Step.Action call(List<String> rest, ClientOptions options) {
    String usage = "call GROUP [press] [chat|broadcast] [emergency [alert]|peril]";
    Script.require(!rest.isEmpty(), usage);
    GroupId group = options.group(rest.get(0));
    Set<String> words = new HashSet<>(rest.subList(1, rest.size()));
    CallOptions kind = words.remove("chat") ? CallOptions.CHAT : CallOptions.PREARRANGED;
    kind = words.remove("broadcast") ? kind.broadcasting() : kind;
    kind = words.remove("press") ? kind.pressing() : kind;
    if (words.remove("emergency")) {
      kind = kind.emergency(words.remove("alert"));
    } else if (words.remove("peril")) {
      kind = kind.imminentPeril();
    }
    Script.require(words.isEmpty(), usage);
    CallOptions chosen = kind;
    return operator -> operator.call(group, chosen);
  }

  static Step.Action rejoin(List<String> rest, ClientOptions options) {
    if (rest.isEmpty()) {
      return Operator::rejoin;
    }
    Script.require(rest.size() == 2, "rejoin [GROUP 'SESSION']");
    GroupId group = options.group(rest.get(0));
    CallOptions kind = CallOptions.PREARRANGED.rejoining(rest.get(1));
    return operator -> operator.call(group, kind);
  }

  static Step.Action upgrade(List<String> rest) {
    Function<Call, CompletableFuture<Void>> request =
        switch (String.join(" ", rest)) {
          case "emergency" -> call -> call.upgradeToEmergency(false);
          case "emergency alert" -> call -> call.upgradeToEmergency(true);
          case "peril" -> Call::upgradeToImminentPeril;
          default -> throw Script.expected("upgrade emergency [alert], or upgrade peril");
        };
    return operator -> operator.inCall(request);
  }

  static Step.Action cancel(List<String> rest, ClientOptions options) {
    String usage = "cancel GROUP peril, or cancel GROUP [emergency] [alert [USER]]";
    Script.require(rest.size() >= 2, usage);
    GroupId group = options.group(rest.get(0));
    boolean whose = rest.size() > 2 && rest.get(rest.size() - 2).equals("alert");
    Cancellation what =
        switch (String.join(" ", rest.subList(1, rest.size() - (whose ? 1 : 0)))) {
          case "peril" -> Cancellation.IMMINENT_PERIL;
          case "emergency" -> Cancellation.EMERGENCY;
          case "alert" -> Cancellation.ALERT;
          case "emergency alert" -> Cancellation.EMERGENCY.withAlert();
          default -> throw Script.expected(usage);
        };
    Cancellation all =
        whose ? what.withAlertOf(options.userNamed(rest.get(rest.size() - 1))) : what;
    return asking(client -> client.cancel(group, all));
  }

  static Step.Action alias(List<String> rest, ClientOptions options) {
    String usage = "alias activate|takeover|deactivate NAME";
    Script.require(rest.size() == 2, usage);
    AliasId alias = options.alias(rest.get(1));
    return switch (rest.get(0)) {
      case "activate" -> asking(client -> client.activate(alias));
      case "takeover" -> asking(client -> client.takeOver(alias));
      case "deactivate" -> asking(client -> client.deactivate(alias));
      default -> throw Script.expected(usage);
    };
  }

  static Step.Action locate(List<String> rest) {
    LocationPoint point = Script.position(rest);
    return asking(client -> client.locate(point));
  }

  static Step.Action remoteCall(List<String> rest, ClientOptions options) {
    boolean quiet = rest.size() == 3 && rest.get(2).equals("quiet");
    Script.require(rest.size() == 2 || quiet, "remote-call USER GROUP [quiet]");
    McpttId user = options.userNamed(rest.get(0));
    GroupId group = options.group(rest.get(1));
    return asking(client -> client.callRemotely(user, group, !quiet));
  }

  static Step.Action securityData(List<String> rest, ClientOptions options) {
    Script.require(
        rest.size() == 3
            && rest.get(1).matches("p25|tetra")
            && rest.get(2).matches("\\p{XDigit}+")
            && rest.get(2).length() % 2 == 0,
        "security-data USER p25|tetra HEX");
    McpttId user = options.userNamed(rest.get(0));
    InterSdMessage message =
        InterSdMessage.of(
            rest.get(1).equals("p25") ? InterSdMessage.P25 : InterSdMessage.TETRA,
            HexFormat.of().parseHex(rest.get(2)));
    return asking(client -> client.sendSecurityData(user, message));
  }

  /** A step that takes one group and nothing else. */
  static Step.Action onGroup(
      String name,
      List<String> rest,
      ClientOptions options,
      BiFunction<McpttClient, GroupId, CompletableFuture<Void>> request) {
    Script.require(rest.size() == 1, name + " GROUP");
    GroupId group = options.group(rest.get(0));
    return asking(client -> request.apply(client, group));
  }

  private static Step.Action asking(Function<McpttClient, CompletableFuture<Void>> request) {
    return operator -> operator.ask(request);
  }
}
