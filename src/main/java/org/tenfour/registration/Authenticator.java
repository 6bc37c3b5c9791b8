package org.tenfour.registration;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Credentials.AkaKeys;
import org.tenfour.directory.Credentials.Digests;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.auth.Aka;
import org.tenfour.wire.auth.DigestAlgorithm;
import org.tenfour.wire.auth.DigestChallenge;
import org.tenfour.wire.auth.DigestCredentials;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.sip.Flow;

/** Digest (RFC 3261 22, RFC 8760) and AKA (RFC 3310) authentication of a request. */
@Singleton
public final class Authenticator {
  private static final Pattern SERVER_URI = Pattern.compile("(?i)sips?:[^@]+");

  /** Stands in for a missing secret, so that refusing an unknown user takes the same work. */
  private final String decoy = UUID.randomUUID().toString().replace("-", "");

  private final Directory directory;
  private final MeterRegistry meters;
  private final String realm;
  private final Nonces nonces;
  private final AkaVectors vectors;
  private final FailureThrottle throttle;

  @Inject
  public Authenticator(
      Directory directory, Settings settings, Scheduler scheduler, MeterRegistry meters) {
    this.directory = directory;
    this.meters = meters;
    realm = settings.get(Keys.DOMAIN);
    nonces = new Nonces(scheduler);
    vectors = new AkaVectors(nonces, scheduler);
    throttle = new FailureThrottle(scheduler);
  }

  /**
   * Checks a request's credentials, or asks for some.
   *
   * @param claimed the user that the request says it is from; with null, anyone may be proven
   * @param authorizations the values of its Authorization headers
   * @throws RefusedException 403 for a wrong user or secret, or too many of them from this source
   * @throws MalformedException for a header that cannot be read
   */
  public Authentication authenticate(
      String method,
      String requestUri,
      @Nullable User claimed,
      Flow flow,
      List<String> authorizations) {
    return authenticate(method, requestUri, claimed, flow, "", authorizations);
  }

  /**
   * As above, for a request that a proxy may have passed on.
   *
   * @param origin where the proxy got it, so that one guesser does not lock out all behind the
   *     proxy
   */
  public Authentication authenticate(
      String method,
      String requestUri,
      @Nullable User claimed,
      Flow flow,
      String origin,
      List<String> authorizations) {
    var source = new FailureThrottle.Source(flow.remote(), origin.hashCode());
    long wait = throttle.secondsToWait(source);
    if (wait > 0) {
      count("throttled");
      throw new Refusal(403, "too many failed attempts to authenticate")
          .with("Retry-After", Long.toString(wait))
          .exception();
    }
    List<DigestCredentials> given =
        authorizations.stream().flatMap(value -> DigestCredentials.read(value).stream()).toList();
    for (DigestCredentials answer : given) {
      if (!answer.nonce().isEmpty() && answer.realm().equals(realm)) {
        checkUri(answer.uri(), requestUri);
        return verify(method, claimed, flow, source, answer);
      }
    }
    Optional<User> named = given.stream().flatMap(one -> named(one).stream()).findFirst();
    return challenge(named.orElse(claimed), flow, false);
  }

  void onDirectoryChanged(@Observes DirectoryChanged.UserChanged change) {
    User before = change.before();
    User after = change.after();
    if (before != null
        && (after == null
            || !Objects.equals(before.credentials().aka(), after.credentials().aka()))) {
      vectors.forget(before.name());
    }
  }

  private Authentication verify(
      String method,
      @Nullable User claimed,
      Flow flow,
      FailureThrottle.Source source,
      DigestCredentials answer) {
    User user = named(answer).orElse(null);
    OptionalLong stamp = nonces.stampOf(nonceBytes(answer), flow.remote().getAddress());
    if (stamp.isEmpty()) {
      // The response is not looked at: a forged source address must not count as a failure.
      count("stale");
      return challenge(user == null ? claimed : user, flow, true);
    }
    boolean aka = answer.algorithm() == DigestAlgorithm.AKA_V1_MD5;
    String auts = aka ? answer.auts() : null;
    OptionalLong sequence =
        auts == null ? OptionalLong.empty() : akaOf(user).sequenceOfAuts(answer.nonce(), auts);
    boolean right = auts == null ? answer.proves(ha1(user, answer), method) : sequence.isPresent();
    if (!right || user == null || (claimed != null && !claimed.id().equals(user.id()))) {
      throttle.failed(source);
      count("failed");
      throw new Refusal(403, "wrong user name or password").exception();
    }
    DigestCredentials.Qop qop = answer.qop();
    long use = aka || qop == null ? Nonces.ONLY_USE : qop.count();
    if (!nonces.spend(user.name(), stamp.getAsLong(), use)) {
      count("replayed");
      return challenge(user, flow, true);
    }
    if (sequence.isPresent()) {
      count("resynchronised");
      vectors.resynchronise(user.name(), sequence.getAsLong());
      return challenge(user, flow, false);
    }
    count("proven");
    return new Authentication.Proven(user);
  }

  /** A user who is unknown, or has no secret, is challenged like one who has a password. */
  private Authentication challenge(@Nullable User user, Flow flow, boolean stale) {
    InetAddress host = flow.remote().getAddress();
    List<String> challenges = new ArrayList<>();
    if (user != null && user.credentials().aka() != null) {
      String nonce = vectors.challenge(user.name(), akaOf(user), host);
      challenges.add(header(nonce, DigestAlgorithm.AKA_V1_MD5, stale));
    }
    if (challenges.isEmpty() || (user != null && user.credentials().digests() != null)) {
      String nonce = HexFormat.of().formatHex(nonces.issue(host));
      challenges.add(header(nonce, DigestAlgorithm.MD5, stale));
      challenges.add(header(nonce, DigestAlgorithm.SHA_256, stale));
    }
    count("challenged");
    return new Authentication.Challenged(List.copyOf(challenges));
  }

  private String header(String nonce, DigestAlgorithm algorithm, boolean stale) {
    return new DigestChallenge(realm, nonce, algorithm, true, stale, null).header();
  }

  private Optional<User> named(DigestCredentials credentials) {
    String name = credentials.username();
    return directory
        .view()
        .userNamed(isQualified(name) ? name.substring(0, name.lastIndexOf('@')) : name);
  }

  private boolean isQualified(String username) {
    return username.endsWith("@" + realm);
  }

  private String ha1(@Nullable User user, DigestCredentials answer) {
    Digests stored = user == null ? null : user.credentials().digests();
    Digests digests = stored == null ? new Digests(decoy, decoy, decoy, decoy) : stored;
    boolean qualified = isQualified(answer.username());
    return switch (answer.algorithm()) {
      case MD5 -> qualified ? digests.md5Qualified() : digests.md5Plain();
      case SHA_256 -> qualified ? digests.sha256Qualified() : digests.sha256Plain();
      case AKA_V1_MD5 ->
          answer.algorithm().ha1(answer.username(), realm, akaOf(user).res(answer.nonce()));
    };
  }

  private Aka akaOf(@Nullable User user) {
    AkaKeys keys = user == null ? null : user.credentials().aka();
    return keys == null ? new Aka(decoy, decoy) : new Aka(keys.k(), keys.opc());
  }

  /** Nothing, for text that we cannot have written. */
  private static byte[] nonceBytes(DigestCredentials answer) {
    try {
      return answer.algorithm() == DigestAlgorithm.AKA_V1_MD5
          ? Aka.rand(answer.nonce())
          : HexFormat.of().parseHex(answer.nonce());
    } catch (IllegalArgumentException e) {
      return new byte[0];
    }
  }

  /** SIPp and others put the server's address where the Request-URI should be. */
  private void checkUri(String uri, String requestUri) {
    if (!uri.equals(requestUri)
        && !SERVER_URI.matcher(uri).matches()
        && !new PublicId(uri).equals(new PublicId(requestUri))) {
      count("wrong-uri");
      throw new Refusal(400, "the Digest uri is not the Request-URI").exception();
    }
  }

  private void count(String what) {
    meters.counter("tenfour.authentication." + what).increment();
  }
}
