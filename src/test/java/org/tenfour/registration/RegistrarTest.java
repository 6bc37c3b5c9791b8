package org.tenfour.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.registration.Site.flow;
import static org.tenfour.registration.Site.refusalOf;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tenfour.directory.Permissions;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.sip.Flow;

class RegistrarTest {
  private static final User ALICE = Site.person("alice", "secret", null);
  private static final User BOB = Site.person("bob", "secret", null);
  private static final Flow HOME = flow(1, 5060);
  private static final Flow AWAY = flow(2, 5060);
  private static final ClientId PHONE = new ClientId("phone");

  private final Site site = new Site();
  private final Registrar registrar = site.registrar;
  private final AtomicLong calls = new AtomicLong();

  @BeforeEach
  void addUsers() {
    site.put(ALICE);
    site.put(BOB);
  }

  @AfterEach
  void nothingIsLeftInTheEnd() {
    site.clock.advance(Duration.ofHours(2));
    assertThat(site.clock.pending()).isZero();
    assertThat(site.meters.get("tenfour.registration.bindings").gauge().value()).isZero();
    assertThat(registrar.bindings(HOME)).isEmpty();
  }

  @Test
  void aBindingLastsFromItsLatestRefresh() {
    register(ALICE, HOME, PHONE, contact("a", "expires", "100"));
    site.clock.advance(Duration.ofSeconds(90));
    register(ALICE, HOME, null, contact("a", "Expires", "100"));
    site.clock.advance(Duration.ofMillis(98_500));

    assertThat(register(ALICE, AWAY, null))
        .singleElement()
        .satisfies(
            binding -> {
              assertThat(binding.secondsLeft(site.clock.now())).isEqualTo(2);
              assertThat(binding.client()).isEqualTo(PHONE);
              assertThat(binding.contact()).isEqualTo(contact("a"));
            });
    site.clock.advance(Duration.ofMillis(1500));
    assertThat(registrar.bindings(ALICE.id())).isEmpty();
  }

  @Test
  void expiryComesFromParameterHeaderOrDefaultWithinTheLimits() {
    register(ALICE, HOME, null, contact("default"));
    List<Binding> bindings =
        send("call", 1, 500, contact("header"), contact("long", "expires", "9".repeat(30)));

    assertThat(bindings)
        .map(one -> one.secondsLeft(site.clock.now()))
        .containsExactly(3600L, 500L, 7200L);
  }

  @Test
  void oneBadContactRefusesTheWholeRequest() {
    Refusal brief =
        refusalOf(() -> send("call", 1, 59, contact("a", "expires", "60"), contact("b")));

    assertThat(brief.status()).isEqualTo(423);
    assertThat(brief.headers()).containsEntry("Min-Expires", "60");
    assertThat(refusalOf(() -> send("call", 1, 60, contact("a", "expires", "x"))).status())
        .isEqualTo(400);
    assertThat(registrar.bindings(ALICE.id())).isEmpty();
  }

  @Test
  void removesOneOrAllButNotOutOfOrder() {
    send("call", 5, 600, contact("a"), contact("b"), contact("c"));

    assertThat(refusalOf(() -> send("call", 5, 0, contact("a"))).status()).isEqualTo(500);
    assertThat(refusalOf(() -> send("call", 4, 0, Contact.ALL)).status()).isEqualTo(500);
    assertThat(refusalOf(() -> send("call", 6, 60, Contact.ALL)).status()).isEqualTo(400);
    assertThat(refusalOf(() -> send("call", 6, 0, Contact.ALL, contact("a"))).status())
        .isEqualTo(400);
    assertThat(send("call", 6, 0, contact("a"))).hasSize(2);
    assertThat(send("other", 1, 0, Contact.ALL)).isEmpty();
  }

  @Test
  void aClientThatReturnsOnANewFlowReplacesItsBinding() {
    register(ALICE, HOME, null, contact("same"));
    register(ALICE, HOME, null, instance("old", "<urn:uuid:AB>"));
    register(ALICE, HOME, PHONE, contact("before"));

    register(ALICE, AWAY, null, contact("same"));
    register(ALICE, AWAY, null, instance("new", "\"<urn:uuid:ab>\""));
    register(ALICE, AWAY, PHONE, contact("after"));

    assertThat(registrar.bindings(HOME)).isEmpty();
    assertThat(registrar.bindings(ALICE.id())).hasSize(3).isEqualTo(registrar.bindings(AWAY));
    assertThat(registrar.isRegistered(ALICE.id(), new ClientId("urn:uuid:AB"))).isTrue();
  }

  @Test
  void twoDevicesMayHaveOnePrivateAddress() {
    register(ALICE, HOME, null, instance("private", "one"));
    register(BOB, HOME, PHONE, contact("private"));

    assertThat(register(ALICE, AWAY, null, instance("private", "two"))).hasSize(2);
    assertThat(register(BOB, AWAY, new ClientId("radio"), contact("private"))).hasSize(2);
    assertThat(register(ALICE, AWAY, null, instance("private", "restarted"))).hasSize(2);
    assertThat(registrar.bindings(HOME)).map(Binding::user).containsOnly(ALICE.id(), BOB.id());
  }

  @Test
  void aClientMayMoveItsContactInOneRequest() {
    register(ALICE, HOME, PHONE, instance("old", "one"));
    Contact removal =
        new Contact("sip:old@127.0.0.1", Map.of("+sip.instance", "one", "expires", "0"));

    assertThat(register(ALICE, HOME, PHONE, instance("new", "one"), removal))
        .map(Binding::contact)
        .containsExactly(instance("new", "one"));
  }

  @Test
  void theStalestOfTooManyClientsGoes() {
    IntStream.range(0, 16).forEach(i -> register(ALICE, HOME, null, contact("c" + i)));
    register(ALICE, HOME, null, contact("c0"));

    assertThat(register(ALICE, HOME, null, contact("c16")))
        .map(Binding::contact)
        .hasSize(16)
        .contains(contact("c0"), contact("c16"))
        .doesNotContain(contact("c1"));
  }

  @Test
  void aClientIdRevealedLaterEndsTheBindingLeftBehind() {
    register(ALICE, HOME, PHONE, contact("a"));
    register(ALICE, AWAY, null, contact("b"));
    registrar.identify(ALICE.id(), flow(3, 5060), PHONE);
    assertThat(registrar.bindings(ALICE.id())).hasSize(2);

    registrar.identify(ALICE.id(), AWAY, PHONE);

    assertThat(registrar.binding(ALICE.id(), HOME)).isEmpty();
    assertThat(registrar.binding(ALICE.id(), AWAY).orElseThrow().client()).isEqualTo(PHONE);
  }

  @Test
  void bindingsEndWithTheirUserOrCredentials() {
    register(ALICE, HOME, null, contact("a"));
    register(BOB, HOME, null, contact("b"));

    registrar.onDirectoryChanged(
        site.put(Site.person("alice", ALICE.credentials(), 1, Permissions.DEFAULT)));
    assertThat(registrar.bindings(HOME)).hasSize(2);
    registrar.onDirectoryChanged(site.put(Site.person("alice", "changed", null)));
    registrar.onDirectoryChanged(site.delete(BOB));

    assertThat(registrar.bindings(HOME)).isEmpty();
    assertThat(refusalOf(() -> register(ALICE, HOME, null, contact("a"))).status()).isEqualTo(403);
  }

  @Test
  void bothIndexesAgreeAfterRandomRequestsFromManyThreads() {
    IntStream.range(0, 8).parallel().forEach(seed -> churn(new Random(seed)));

    for (int host = 1; host <= 4; host++) {
      Flow flow = flow(host, 5060);
      assertThat(registrar.bindings(flow))
          .containsExactlyInAnyOrderElementsOf(
              List.of(ALICE, BOB).stream()
                  .flatMap(user -> registrar.bindings(user.id()).stream())
                  .filter(binding -> binding.flow().equals(flow))
                  .toList());
    }
    assertThat(site.clock.pending()).isLessThanOrEqualTo(2);
  }

  private void churn(Random random) {
    for (int step = 0; step < 500; step++) {
      String expires = random.nextInt(3) == 0 ? "0" : "600";
      register(
          random.nextBoolean() ? ALICE : BOB,
          flow(1 + random.nextInt(4), 5060),
          random.nextBoolean() ? null : new ClientId("id" + random.nextInt(5)),
          contact("c" + random.nextInt(6), "expires", expires));
    }
  }

  private List<Binding> register(User user, Flow flow, ClientId client, Contact... contacts) {
    String callId = "call" + calls.incrementAndGet();
    return registrar.register(
        new Register(
            user, flow, false, client, callId, 1, List.of(contacts), OptionalLong.empty()));
  }

  private List<Binding> send(String callId, long cseq, long expires, Contact... contacts) {
    return registrar.register(
        new Register(
            ALICE, HOME, false, null, callId, cseq, List.of(contacts), OptionalLong.of(expires)));
  }

  private static Contact contact(String name) {
    return new Contact("sip:" + name + "@127.0.0.1", Map.of());
  }

  private static Contact contact(String name, String parameter, String value) {
    return new Contact("sip:" + name + "@127.0.0.1", Map.of(parameter, value));
  }

  private static Contact instance(String name, String instance) {
    return contact(name, "+sip.instance", instance);
  }
}
