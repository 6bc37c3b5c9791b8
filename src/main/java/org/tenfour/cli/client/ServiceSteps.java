package org.tenfour.cli.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.tenfour.client.CallBack;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.PrivateCallOptions;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/** Reads the steps for call-back, remotely initiated private calls, transfer and forwarding. */
final class ServiceSteps {
  private ServiceSteps() {}

  static Step.Action callBack(List<String> rest, ClientOptions options) {
    String usage = "call-back USER [low|normal|high|cancel]";
    Script.require(rest.size() == 1 || rest.size() == 2, usage);
    McpttId user = options.userNamed(rest.get(0));
    String word = rest.size() == 1 ? "normal" : rest.get(1);
    if (word.equals("cancel")) {
      return operator -> operator.ask(client -> client.services().cancelCallBack(user));
    }
    CallBack.Level urgency = CallBack.Level.named(word).orElseThrow(() -> Script.expected(usage));
    return operator -> operator.ask(client -> client.services().requestCallBack(user, urgency));
  }

  static Step.Action remoteCall(List<String> rest, ClientOptions options) {
    boolean quiet = rest.size() == 3 && rest.get(2).equals("quiet");
    Script.require(rest.size() == 2 || quiet, "remote-private USER CALLED [quiet]");
    McpttId user = options.userNamed(rest.get(0));
    McpttId called = options.userNamed(rest.get(1));
    return operator -> operator.ask(client -> client.services().callRemotely(user, called, !quiet));
  }

  static Step.Action consult(List<String> rest, ClientOptions options) {
    Script.require(rest.size() == length(rest), "consult USER [alias]");
    PrivateCallOptions target =
        isAlias(rest)
            ? PrivateCallOptions.to(options.alias(rest.get(0)))
            : PrivateCallOptions.to(options.userNamed(rest.get(0)));
    return operator -> operator.consult(target);
  }

  static Step.Action transfer(List<String> rest, ClientOptions options) {
    if (rest.isEmpty()) {
      return Operator::completeTransfer;
    }
    Script.require(rest.size() == length(rest), "transfer [USER [alias]]");
    if (isAlias(rest)) {
      AliasId alias = options.alias(rest.get(0));
      return operator -> operator.transfer((services, call) -> services.transfer(call, alias));
    }
    McpttId user = options.userNamed(rest.get(0));
    return operator -> operator.transfer((services, call) -> services.transfer(call, user));
  }

  static Step.Action forward(List<String> rest, ClientOptions options) {
    String usage = "forward USER [alias] [SECONDS]";
    Script.require(!rest.isEmpty(), usage);
    Optional<Duration> limit = Script.seconds(rest.subList(length(rest), rest.size()), usage);
    if (isAlias(rest)) {
      AliasId alias = options.alias(rest.get(0));
      return operator -> operator.forward(limit, (services, call) -> services.forward(call, alias));
    }
    McpttId user = options.userNamed(rest.get(0));
    return operator -> operator.forward(limit, (services, call) -> services.forward(call, user));
  }

  private static boolean isAlias(List<String> rest) {
    return rest.size() > 1 && rest.get(1).equals("alias");
  }

  /** Of the words that name the target. */
  private static int length(List<String> rest) {
    return isAlias(rest) ? 2 : 1;
  }
}
