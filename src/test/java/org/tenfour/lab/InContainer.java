package org.tenfour.lab;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Gives each test users and groups of its own, and checks that it leaves nothing behind. */
public abstract class InContainer {
  private static final AtomicInteger NAMES = new AtomicInteger();

  protected final Lab lab = EmbeddedContainer.lab();
  protected final String group = unique("fire");
  private final List<Ue> handsets = new ArrayList<>();
  private final List<PartnerSystem> partners = new ArrayList<>();
  private final List<String> radioLinks = new ArrayList<>();
  private final List<AutoCloseable> others = new ArrayList<>();

  /** Arquillian's local protocol runs no method marked BeforeEach or AfterEach. */
  @RegisterExtension final AfterEachCallback check = context -> nothingIsLeft();

  protected static String unique(String name) {
    return name + "-" + NAMES.incrementAndGet();
  }

  /** A new user's handset on UDP. The fields are JSON, each ending in a comma. */
  protected Ue user(String name, String... fields) {
    return userOn("UDP", name, fields);
  }

  protected Ue userOn(String transport, String name, String... fields) {
    String own = unique(name);
    lab.put("users/" + own, "{" + String.join("", fields) + "'password':'" + Ue.PASSWORD + "'}");
    return handset(own, transport);
  }

  /** One more handset of a user. */
  protected Ue handset(String name, String transport) {
    Ue ue = new Ue(lab, name, transport);
    handsets.add(ue);
    return ue;
  }

  /** A new partner on UDP or TCP, which the server knows and has found to be up. */
  protected PartnerSystem partner(String transport) {
    PartnerSystem partner = stranger(unique("county") + ".example", transport, null).enrol();
    partner.awaitState("up");
    return partner;
  }

  /** A system that the server does not know yet. The context is null except on TLS. */
  protected PartnerSystem stranger(String domain, String transport, SSLContext tls) {
    PartnerSystem system = new PartnerSystem(lab, domain, transport, tls);
    partners.add(system);
    return system;
  }

  /** Sets a radio link, which is deleted after the test. The fields are JSON. */
  protected void radioLink(String name, String fields) {
    radioLinks.add(name);
    // On a busy machine a shallow buffer runs dry, and the frame that is made up shifts the speech.
    String buffer = fields.contains("jitterBufferMillis") ? "" : "'jitterBufferMillis':300,";
    lab.put("radio-links/" + name, "{" + buffer + fields + "}");
  }

  /** Closes it after the test. */
  protected <T extends AutoCloseable> T closing(T resource) {
    others.add(resource);
    return resource;
  }

  protected static String member(Ue ue, String... fields) {
    return "{" + String.join("", fields) + "'id':'" + ue.id + "'}";
  }

  protected void putGroup(String name, String fields, String... members) {
    lab.put("groups/" + name, "{" + fields + "'members':[" + String.join(",", members) + "]}");
  }

  /** Makes them the members of this test's group, registered and affiliated. */
  protected void team(String groupFields, Ue... members) {
    putGroup(
        group,
        groupFields,
        Stream.of(members).map(InContainer::member).collect(Collectors.joining(",")));
    Stream.of(members).forEach(ue -> ue.ready(group));
  }

  /** The first calls with the floor, and the others accept. Gives the dialogs in that order. */
  protected List<Call> call(Ue caller, Ue... others) {
    return call(caller.inviteRequest(group), caller, others);
  }

  protected List<Call> call(Sip invite, Ue caller, Ue... others) {
    caller.link.send(invite);
    List<Call> calls = new ArrayList<>();
    for (Ue other : others) {
      calls.add(other.accept());
      other.expect(Floor.TAKEN);
    }
    calls.add(0, caller.answered(invite));
    awaitAcks();
    return calls;
  }

  /** Skipping time before the server has seen an ACK would look as if it never came. */
  protected void awaitAcks() {
    Lab.eventually().until(() -> !lab.clock().hasTimerIn(Duration.ofSeconds(32)));
  }

  /** Ends the calls of a test that is about something else, by ending their group. */
  protected void dissolve(Ue... stillInTheCall) {
    lab.delete("groups/" + group);
    Stream.of(stillInTheCall).forEach(ue -> ue.ok("BYE"));
  }

  private void nothingIsLeft() throws Exception {
    try {
      radioLinks.forEach(lab::forgetRadioLink);
      partners.forEach(PartnerSystem::close); // deleting a partner ends its subscriptions
      lab.assertNoCallIsLeft();
    } finally {
      handsets.forEach(Ue::close);
      for (AutoCloseable other : others) {
        other.close();
      }
      lab.forget(handsets.stream().map(ue -> ue.name).distinct().toList(), group);
    }
  }
}
