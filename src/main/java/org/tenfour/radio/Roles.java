package org.tenfour.radio;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.call.Emergencies;
import org.tenfour.directory.Directory;
import org.tenfour.directory.User;
import org.tenfour.intersd.SecurityMessages;
import org.tenfour.location.Locations;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.participating.Originating;
import org.tenfour.participating.PrivateOriginating;
import org.tenfour.participating.Rosters;
import org.tenfour.participating.Vetting;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.McpttId;

/** The parts of the server on which the interworking function stands. */
@Singleton
final class Roles {
  final Directory directory;
  final Originating originating;
  final PrivateOriginating privateCalls;
  final Vetting vetting;
  final Affiliations affiliations;
  final Locations locations;
  final MediaConnectionFactory media;
  final MeterRegistry meters;
  final Rosters rosters;
  final SecurityMessages security;
  final Emergencies emergencies;

  @Inject
  Roles(
      Directory directory,
      Originating originating,
      PrivateOriginating privateCalls,
      Vetting vetting,
      Affiliations affiliations,
      Locations locations,
      MediaConnectionFactory media,
      MeterRegistry meters,
      Rosters rosters,
      Emergencies emergencies,
      SecurityMessages security) {
    this.directory = directory;
    this.originating = originating;
    this.privateCalls = privateCalls;
    this.vetting = vetting;
    this.affiliations = affiliations;
    this.locations = locations;
    this.media = media;
    this.meters = meters;
    this.rosters = rosters;
    this.security = security;
    this.emergencies = emergencies;
  }

  User profileOf(McpttId user) {
    return directory.view().user(user).orElseThrow(Warning.USER_UNKNOWN.refusal()::exception);
  }
}
