package org.tenfour.call;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.tenfour.directory.User;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttParam;

/**
 * A service that is built on private calls, such as ambient listening or forwarding. Every bean of
 * this type is asked. No method may wait, and a refusal is a thrown RefusedException.
 */
public interface PrivateService {
  /**
   * A session type other than private and first-to-answer is refused unless a service provides it.
   */
  default boolean provides(SessionType type) {
    return false;
  }

  /**
   * The mcptt-info elements of an INVITE that go on to the called user, once {@link #originate} has
   * seen them.
   */
  default List<McpttParam<?>> elements() {
    return List.of();
  }

  /** As {@link #elements}, for SIP headers. Those of a partner's responses go on to the caller. */
  default List<String> headers() {
    return List.of();
  }

  /**
   * Comes first for a request of one of our users, or of a partner's user to our controlling
   * function. It may refuse, or pass the request on at a later time.
   */
  default Seat intercept(PrivateRequest request, Caller caller, PrivateHome next) {
    return next.request(request, caller);
  }

  /** The same for a partner's invitation to one of our users. */
  default Invitee intercept(SessionType type, Invitee invitee) {
    return invitee;
  }

  /** One of our users calls, or is an {@link Invitee}, in any call but ambient listening. */
  default void callRequested(Participant leg) {}

  /** In the originating participating function, before its own checks: may refuse or rewrite. */
  default PrivateRequest originate(User caller, PrivateRequest request) {
    return request;
  }

  /** Once the originating checks are passed: may stand between the caller and its call. */
  default Caller attend(PrivateRequest request, Caller caller) {
    return caller;
  }

  /** Whether the caller may call this target whatever its own list says, as after a transfer. */
  default boolean vouchesFor(User caller, PrivateRequest request) {
    return false;
  }

  /**
   * In the controlling function, for callers of any system. The first service to answer conducts
   * the call.
   */
  default Optional<Conduct> control(SessionId session, McpttId caller, PrivateRequest request) {
    return Optional.empty();
  }

  /** In the terminating participating function, before its own checks: may refuse or rewrite. */
  default Invitation terminate(User called, Invitation invitation) {
    return invitation;
  }

  /**
   * How long the user's clients ring before {@link Delivery.Moment#NO_ANSWER}, if less than usual.
   */
  default Optional<Duration> patience(User called, Invitation invitation) {
    return Optional.empty();
  }

  /**
   * Whether the service takes the call from the user, whose clients then stop ringing. It ends the
   * attempt through the delivery, or else the caller or the answer timeout does.
   */
  default boolean diverts(
      User called, Invitation invitation, Delivery.Moment moment, Delivery delivery) {
    return false;
  }
}
