package org.tenfour.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.client.ClientOptions;

class ScriptTest {
  private static final ClientOptions OPTIONS = ClientOptions.forUser("alice").build();

  @Test
  void splitsAtSemicolonsAndLinesButNotInsideQuotes() {
    assertThat(Script.words("\uFEFFcall a;; say 'x; y.wav' # no; more\r\nsay bob's#1.wav;"))
        .containsExactly(
            List.of("call", "a"), List.of("say", "x; y.wav"), List.of("say", "bob's#1.wav"));
  }

  @Test
  void takesEveryFormOfStep() {
    String script =
        """
        register; affiliate a sip:b@x tel:g1; deaffiliate; call a; call a press; answer; decline 5
        press; press 255; release; wait .5; wait 2s; wait burst; wait end 9; Hangup
        call a chat emergency alert press; call a broadcast peril; rejoin; rejoin a 'sip:c@x;gr=1'
        upgrade emergency; upgrade emergency alert; upgrade peril; alert a; cancel a peril
        cancel a emergency; cancel a alert; cancel a emergency alert bob; alias takeover chief
        locate -33.9 18.4; participants; watch a; unwatch a; remote-call bob a quiet
        private bob; private chief alias duplex force emergency alert nowait; first bob,carol press
        listen bob; be-heard bob; microphone src/main/resources/demo/bob.wav
        call-back bob; call-back bob cancel; remote-private bob carol quiet; consult chief alias
        transfer; transfer chief alias; forward chief alias 5
        hold; resume; select bob; downgrade; downgrade alert; downgrade alert bob
        wait for 'alert from' 5; security-data engine-7 tetra 00fF; say src/main/resources/demo/bob.wav""";
    assertThat(Script.parse(script, OPTIONS)).hasSize(55);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          register; jump   | step 'jump': no such step
          call             | expected call GROUP
          call-back a soon | expected call-back USER
          consult          | expected consult USER
          transfer a b     | expected transfer [USER
          forward a b      | expected forward USER
          call <a>         | not a sip: or tel: URI
          call a alert     | expected call GROUP
          call a emergency peril | expected call GROUP
          call a chat broadcast  | needs a prearranged group
          private          | expected private USER
          private a auto manual  | expected private USER
          private a,b            | call one user or one alias
          private a press duplex | no floor to ask for
          first a,b force        | always rings
          downgrade now    | expected downgrade
          rejoin a b       | a session identity is a sip: URI
          upgrade          | expected upgrade emergency
          cancel a peril alert   | expected cancel GROUP
          alias drop x     | expected alias activate
          locate 91 0      | step 'locate 91 0': latitude goes from
          security-data a p25 abc | expected security-data USER
          locate NaN 0     | expected locate LATITUDE
          affiliate        | expected affiliate GROUP
          press 256        | 0 to 255
          wait -1          | expected wait SECONDS
          wait burst soon  | expected wait SECONDS
          hangup now       | with nothing after it
          say gone.wav     | cannot read gone.wav: no such file
          say pom.xml      | not a WAV file
          say "a.wav       | never closed
          """)
  void namesWhatIsWrong(String script, String cause) {
    assertThatThrownBy(() -> Script.parse(script, OPTIONS)).hasMessageContaining(cause);
  }
}
