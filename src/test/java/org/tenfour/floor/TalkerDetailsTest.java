package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.wire.floor.FloorField.FUNCTIONAL_ALIAS;
import static org.tenfour.wire.floor.FloorField.LOCATION;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.floor.FloorLab.User;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorLocation;
import org.tenfour.wire.floor.FloorMessage;

/** What Floor Taken tells of Erin, who is chief and medic. */
class TalkerDetailsTest extends FloorScenario {
  private static final FloorLocation PLACE = new FloorLocation(6, "400000010000");

  TalkerDetailsTest() {
    super(new FloorRules(FloorMode.MULTI_TALKER, 2, false, false));
  }

  @ParameterizedTest
  @CsvSource({
    "sip:medic@x.org, sip:medic@x.org",
    "sip:mayor@x.org, sip:chief@x.org",
    "nonsense, sip:chief@x.org"
  })
  void onlyAnActiveAliasIsShown(String claimed, String shown) {
    FloorMessage taken = taken(false, true, claimed, PLACE);
    assertThat(taken.get(FUNCTIONAL_ALIAS)).contains(shown);
    assertThat(taken.get(FloorField.FUNCTIONAL_ALIASES)).contains(List.of("", shown));
    assertThat(taken.get(LOCATION)).contains(PLACE);
    assertThat(taken.get(FloorField.LOCATIONS)).contains(List.of(FloorLocation.NONE, PLACE));
  }

  @Test
  void aLocationIsShownOnlyWithLeave() {
    FloorMessage taken = taken(false, false, "", PLACE);
    assertThat(taken.get(LOCATION)).isEmpty();
    assertThat(taken.get(FloorField.LOCATIONS)).isEmpty();
  }

  @Test
  void aLocationOfUnknownSizeStaysOutOfTheList() {
    FloorLocation odd = new FloorLocation(6, "01");
    FloorMessage taken = taken(false, true, "", odd);
    assertThat(taken.get(LOCATION)).contains(odd);
    assertThat(taken.get(FloorField.LOCATIONS)).isEmpty();
  }

  @Test
  void privacyHidesNameAliasAndLocation() {
    FloorMessage taken = taken(true, true, "sip:medic@x.org", PLACE);
    assertThat(taken.get(FloorField.GRANTED_USERS))
        .contains(List.of("sip:alice@x.org", "sip:anonymous@anonymous.invalid"));
    lab.users.get(4).releases();
    assertThat(taken.toString() + dave.receivesOne("RELEASE_MULTI_TALKER"))
        .doesNotContain("erin", "medic", "chief", PLACE.hex());
  }

  private FloorMessage taken(boolean anonymous, boolean shares, String alias, FloorLocation place) {
    User erin = lab.invite(FloorLab.chiefAndMedic("erin", anonymous, shares));
    erin.sends(erin.request(0).with(FUNCTIONAL_ALIAS, alias).with(LOCATION, place));
    return dave.receivesOne(anonymous ? "TAKEN" : "TAKEN erin");
  }
}
