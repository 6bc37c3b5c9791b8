package org.tenfour.cli.demo;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.tenfour.audio.WavReader;
import org.tenfour.cli.radio.Radio;
import org.tenfour.cli.radio.Receiver;
import org.tenfour.client.ClientOptions;
import org.tenfour.directory.Snapshot;
import org.tenfour.directory.StoredDirectory;
import org.tenfour.radio.link.Origin;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Setting;
import org.tenfour.settings.Settings;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/** The sample users, groups and speech. */
record Samples(Settings settings, String password) {
  static final List<String> USERS = List.of("alice", "bob", "carol", "dave");
  static final List<String> GROUPS = List.of("fire-1", "medic-2");

  /** A radio on the first group, and the WebSocket link that homes it. */
  static final String RADIO = "engine-7";

  static final String LINK = "demo-radios";
  static final UnitId UNIT = new UnitId(7);

  /** Ends the display name of whatever the demo made, and so may replace. */
  private static final String MARK = " (demo)";

  static short[] speech(String user) throws IOException {
    try (InputStream in = Samples.class.getResourceAsStream("/demo/" + user + ".wav")) {
      return WavReader.read(Objects.requireNonNull(in, user));
    }
  }

  /** Only carol's pre-empts. */
  int priority(String user) {
    int preemptive = settings.get(Keys.FLOOR_PREEMPTIVE_PRIORITY);
    return user.equals("carol") ? preemptive : preemptive / 2;
  }

  /** Where a client on this machine finds the server. */
  InetAddress host() {
    InetAddress bound = settings.get(Keys.BIND);
    return bound.isAnyLocalAddress() ? settings.advertised() : bound;
  }

  ClientOptions client(String user) {
    return ClientOptions.forUser(user)
        .password(password)
        .domain(settings.get(Keys.DOMAIN))
        .service(settings.get(Keys.PSI_PARTICIPATING))
        .server(host().getHostAddress(), settings.get(Keys.SIP_PORT))
        .build();
  }

  /** The password alone is too short for one. */
  String token() {
    return "radio-" + password;
  }

  String address(Setting<Integer> port) {
    return NetUtil.toSocketAddressString(NetUtil.toAddressString(host()), settings.get(port));
  }

  McpttId idOf(String name) {
    return new McpttId("sip:" + name + "@" + settings.get(Keys.DOMAIN));
  }

  Radio radio() throws InterruptedException {
    return Radio.onWebSocket(
        URI.create("ws://" + address(Keys.HTTP_PORT) + "/radio/" + LINK),
        token(),
        Optional.empty(),
        new Origin(Talkgroup.UNNAMED, Optional.of(UNIT)),
        new Receiver(line -> {}, null));
  }

  void store(StoredDirectory directory) {
    Snapshot existing = directory.view();
    for (String name : USERS) {
      existing.userNamed(name).ifPresent(user -> requireOurs("user " + name, user.displayName()));
    }
    for (String name : GROUPS) {
      existing
          .groupNamed(name)
          .ifPresent(group -> requireOurs("group " + name, group.displayName()));
    }
    existing
        .radioLinkNamed(LINK)
        .ifPresent(link -> requireOurs("radio link " + LINK, link.users().contains(idOf(RADIO))));
    for (String name : List.of(LINK, RADIO)) {
      requireOurs("user " + name, existing.user(idOf(name)).isEmpty());
    }
    ArrayNode members = JsonNodeFactory.instance.arrayNode();
    for (String name : USERS) {
      String id = directory.putUser(name, entry(name).put("password", password)).entry().id().uri();
      members.addObject().put("id", id).put("priority", priority(name));
    }
    members.addObject().put("id", idOf(LINK).uri());
    GROUPS.forEach(name -> directory.putGroup(name, entry(name).set("members", members)));
    ObjectNode link =
        JsonNodeFactory.instance.objectNode().put("type", "websocket").put("token", token());
    // Server, handsets and radio share one cold process here, which stalls more than a gateway
    // does.
    link.put("jitterBufferMillis", 300);
    link.putArray("talkgroups").addObject().put("talkgroup", 1).put("group", GROUPS.get(0));
    link.putArray("units").addObject().put("unit", UNIT.number()).put("user", RADIO);
    directory.putRadioLink(LINK, link);
  }

  private static ObjectNode entry(String name) {
    return JsonNodeFactory.instance.objectNode().put("displayName", name + MARK);
  }

  private static void requireOurs(String what, String displayName) {
    requireOurs(what, displayName.endsWith(MARK));
  }

  private static void requireOurs(String what, boolean ours) {
    if (!ours) {
      throw new IllegalStateException(
          "the data folder has its own " + what + ", which the demo would replace; use another");
    }
  }
}
