package org.tenfour.ambient;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.tenfour.call.Caller;
import org.tenfour.call.Conduct;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Participant;
import org.tenfour.call.PrivateHome;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.PrivateService;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Permission;
import org.tenfour.directory.User;
import org.tenfour.floor.Urgency;
import org.tenfour.location.Locations;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AmbientListening;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Puts ambient listening into the roles of private calls. */
@Singleton
public final class AmbientService implements PrivateService {
  private final Uses uses;
  private final Directory directory;
  private final Locations locations;

  @Inject
  AmbientService(Uses uses, Directory directory, Locations locations) {
    this.directory = directory;
    this.locations = locations;
    this.uses = uses;
  }

  @Override
  public boolean provides(SessionType type) {
    return type == SessionType.AMBIENT_LISTENING;
  }

  @Override
  public List<McpttParam<?>> elements() {
    return List.of(McpttParam.AMBIENT_LISTENING_TYPE);
  }

  @Override
  public Seat intercept(PrivateRequest request, Caller caller, PrivateHome next) {
    return provides(request.type())
        ? new CallerGate(caller)
            .start(uses, request.with(located(caller.party().user(), request)), next)
        : next.request(
            request.with(request.particulars().without(McpttParam.AMBIENT_LISTENING_TYPE)), caller);
  }

  /**
   * TS 24.379 11.1.6.3.1.1 step 15: the location of a caller who is to get the floor. An emergency
   * or an alias has no place in the call.
   */
  private Indications located(McpttId caller, PrivateRequest request) {
    MediaTerms terms = request.terms();
    boolean talks =
        terms != null
            && terms.floor().implicitRequest()
            && AmbientListening.in(request.particulars())
                .filter(type -> !type.callerListens())
                .isPresent();
    boolean shares =
        directory
            .view()
            .user(caller)
            .filter(user -> user.permissions().allows(Permission.LOCATION_INFO_WHEN_TALKING))
            .isPresent();
    return Optional.ofNullable(request.indications().location())
        .or(() -> locations.lastReport(caller))
        .filter(any -> talks && shares)
        .map(location -> new Indications(McpttInfo.EMPTY, location, Urgency.NORMAL))
        .orElse(Indications.NONE);
  }

  @Override
  public Invitee intercept(SessionType type, Invitee invitee) {
    return provides(type) ? new CalledGate(uses, invitee) : invitee;
  }

  /** No other call may pass for ambient listening at a client. */
  @Override
  public Invitation terminate(User called, Invitation invitation) {
    Notice notice = invitation.notice();
    return provides(invitation.type())
        ? invitation
        : invitation.with(
            new Notice(
                notice.info().without(McpttParam.AMBIENT_LISTENING_TYPE), notice.attachments()));
  }

  /** A request that has come past the gate has no entry in the log, and so no call. */
  @Override
  public Optional<Conduct> control(SessionId session, McpttId caller, PrivateRequest request) {
    if (!provides(request.type())) {
      return Optional.empty();
    }
    Use use =
        AmbientListening.in(request.particulars())
            .flatMap(type -> uses.of(new Listening(caller, request.targets().get(0), type)))
            .orElseThrow(Warning.AMBIENT_LISTENING_NOT_AUTHORISED.refusal()::exception);
    use.control();
    return Optional.of(new AmbientConduct(use));
  }

  @Override
  public void callRequested(Participant leg) {
    uses.releaseListeningTo(
        leg.party().user(),
        leg instanceof Invitee ? ReleaseReason.CALL_FOR_CLIENT : ReleaseReason.CALL_BY_CLIENT);
  }
}
