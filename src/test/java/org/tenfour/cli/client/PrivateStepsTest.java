package org.tenfour.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tenfour.audio.WavWriter;
import org.tenfour.client.ClientOptions;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Ue;

/** The client's steps for private calls and ambient listening, against the server. */
@ArquillianTest
class PrivateStepsTest extends InContainer {
  private static final String MAY =
      "'permissions':{'allow-force-auto-answer':true,"
          + "'allow-request-remote-initiated-ambient-listening':true,'allow-request-locally-initiated-ambient-listening':true},";

  private final String speech = speech();
  private final List<Operator> operators = new ArrayList<>();

  /** Comes before the check for leftovers, which would count the clients' subscriptions. */
  @RegisterExtension
  final AfterEachCallback signOff = context -> operators.forEach(Operator::close);

  private final Person alice = new Person(user("alice", MAY).name, false);
  private final Person bob = new Person(user("bob").name, true);

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t1=6s");
  }

  private final class Person {
    final String name;
    final ClientOptions options;
    final Operator operator;
    final List<String> lines = new CopyOnWriteArrayList<>();

    Person(String name, boolean manual) {
      this.name = name;
      options =
          ClientOptions.forUser(name)
              .password(Ue.PASSWORD)
              .server("127.0.0.1", lab.port("sip.port"))
              .manualAnswer(manual)
              .build();
      operator = new Operator(options, event -> EventLines.of(event).ifPresent(lines::add));
      operators.add(operator);
      run("register");
    }

    void run(String script) {
      try {
        for (Step step : Script.parse(script, options)) {
          step.action().run(operator);
        }
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }

    void sees(String text) {
      run("wait for '" + text + "' 30");
    }
  }

  private static String speech() {
    try {
      Path file = Files.createTempFile(Path.of("target"), "speech", ".wav");
      try (WavWriter writer = new WavWriter(file)) {
        writer.write(new short[3200]);
      }
      return file.toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aCallRingsAndCarriesTalkAndAnEmergency() {
    alice.run("private " + bob.name + " nowait");
    alice.sees("ringing at the other end");
    bob.sees("incoming private call from " + Lab.id(alice.name) + ", ringing");
    bob.run("answer 30");
    alice.run("say " + speech);
    bob.run("wait burst 30; wait for 'floor idle' 30; upgrade emergency alert; say " + speech);
    alice.sees("emergency in the private call by " + Lab.id(bob.name));
    alice.sees("alert from " + Lab.id(bob.name));
    alice.run("wait burst 30");
    bob.run("downgrade alert");
    alice.sees("back to normal in the private call");
    alice.sees("alert cancelled for " + Lab.id(bob.name));
    bob.run("hangup");
    alice.sees("call ended: ended by the other side");
  }

  @Test
  void aForcedFullDuplexCallIsHeldForAnother() {
    Person carol = new Person(user("carol").name, false);
    alice.run("private " + bob.name + " duplex force; say " + speech);
    bob.sees("full duplex");
    bob.run("wait burst 30; say " + speech);
    alice.run(
        "wait burst 30; hold; private "
            + carol.name
            + " emergency press; say "
            + speech
            + "; hangup");
    carol.sees("incoming emergency private call");
    carol.sees("heard ");
    alice.run("select " + bob.name + "; resume; say " + speech);
    bob.run("wait burst 30; hangup");
    alice.run("wait end 30");
  }

  @Test
  void aCallIsDeclinedCancelledOrRefused() {
    alice.run("private " + bob.name + " nowait");
    bob.run("decline 30");
    alice.sees("110 user declined");
    alice.run("private " + bob.name + " nowait; wait for ringing 30; hangup");
    bob.sees("cancelled by the caller");
    assertThatThrownBy(() -> bob.run("private " + alice.name + " force"))
        .hasMessageContaining("403", "143");
    assertThatThrownBy(() -> bob.run("listen " + alice.name)).hasMessageContaining("(154 ");
  }

  @Test
  void theFirstToAnswerAndTheHolderOfAnAliasAreNamed() {
    Person carol = new Person(user("carol").name, false);
    alice.run("first " + bob.name + "," + carol.name + " nowait");
    bob.sees("incoming first-to-answer call");
    carol.run("answer 30");
    alice.sees("call established with " + Lab.id(carol.name));
    bob.sees("call ended");
    alice.run("hangup");
    String chief = unique("chief");
    lab.put("functional-aliases/" + chief, "{'users':['" + Lab.id(carol.name) + "']}");
    carol.run("alias activate " + chief);
    alice.run("private " + chief + " alias; hangup");
    alice.sees("call established with " + Lab.id(carol.name));
  }

  @Test
  void theListenedToClientPrintsNothing() {
    assertThatThrownBy(() -> alice.run("listen " + bob.name)).hasMessageContaining("480");
    bob.run("microphone " + speech);
    bob.lines.clear();
    alice.run("listen " + bob.name + "; wait for 'hearing speech' 30; hangup");
    Lab.eventually().until(() -> lab.gauge("tenfour_media_sessions") == 0);
    assertThat(bob.lines).isEmpty();
    alice.lines.clear();
    alice.run("microphone " + speech + "; be-heard " + bob.name);
    bob.sees("incoming ambient listening call from " + Lab.id(alice.name));
    bob.run("wait for 'hearing speech' 30; hangup");
    alice.run("wait end 30");
    assertThat(alice.lines).isEmpty();
  }
}
