package org.tenfour.cli.demo;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import org.tenfour.audio.WavReader;
import org.tenfour.client.ClientOptions;
import org.tenfour.directory.Snapshot;
import org.tenfour.directory.StoredDirectory;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;

/** The sample users, groups and speech. */
record Samples(Settings settings, String password) {
  static final List<String> USERS = List.of("alice", "bob", "carol", "dave");
  static final List<String> GROUPS = List.of("fire-1", "medic-2");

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
    ArrayNode members = JsonNodeFactory.instance.arrayNode();
    for (String name : USERS) {
      String id = directory.putUser(name, entry(name).put("password", password)).entry().id().uri();
      members.addObject().put("id", id).put("priority", priority(name));
    }
    GROUPS.forEach(name -> directory.putGroup(name, entry(name).set("members", members)));
  }

  private static ObjectNode entry(String name) {
    return JsonNodeFactory.instance.objectNode().put("displayName", name + MARK);
  }

  private static void requireOurs(String what, String displayName) {
    if (!displayName.endsWith(MARK)) {
      throw new IllegalStateException(
          "the data folder has its own " + what + ", which the demo would replace; use another");
    }
  }
}
