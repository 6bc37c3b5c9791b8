package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.container.spi.Flows;
import org.tenfour.directory.Directory;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.sip.HeaderValue;

/** P-Asserted-Identity (RFC 3325), which is believed from a trusted core alone. */
@Singleton
public final class Assertions {
  private final Cores cores;
  private final Peers peers;
  private final Directory directory;
  private final Flows flows;

  @Inject
  Assertions(Cores cores, Peers peers, Directory directory, Flows flows) {
    this.cores = cores;
    this.peers = peers;
    this.directory = directory;
    this.flows = flows;
  }

  /** A partner on a core's host is no core. */
  public boolean isFromCore(SipServletRequest request) {
    return cores.covers(flows.of(request).remote()) && !peers.isFromPartner(request);
  }

  /** Empty unless a core asserts an identity. Throws if that is not one user's public identity. */
  Optional<User> userOf(SipServletRequest request) {
    List<String> asserted = Headers.all(request, "P-Asserted-Identity");
    if (asserted.isEmpty() || !isFromCore(request)) {
      return Optional.empty();
    }
    List<User> users =
        HeaderValue.split(String.join(",", asserted), ',').stream()
            .map(value -> new PublicId(HeaderValue.parse(value).value()))
            .distinct()
            .flatMap(identity -> directory.view().user(identity).stream())
            .toList();
    if (users.size() > 1) {
      throw new Refusal(403, "P-Asserted-Identity names more than one user").exception();
    }
    return Optional.of(
        users.stream().findFirst().orElseThrow(Warning.USER_UNKNOWN.refusal()::exception));
  }
}
