package org.tenfour.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tenfour.client.sip.Authenticator;
import org.tenfour.client.sip.Tokens;
import org.tenfour.wire.auth.Aka;
import org.tenfour.wire.auth.DigestAlgorithm;
import org.tenfour.wire.auth.DigestChallenge;
import org.tenfour.wire.auth.DigestCredentials;
import org.tenfour.wire.sip.SipMessage;

/** Answers the strongest challenge that the user's secrets allow (RFC 8760, RFC 3310). */
final class DigestAuthenticator implements Authenticator {
  private final ClientOptions options;
  private long highestSequence;

  DigestAuthenticator(ClientOptions options) {
    this.options = options;
  }

  @Override
  public Optional<String> answer(SipMessage request, List<String> headers) {
    List<DigestChallenge> offered =
        headers.stream().flatMap(header -> DigestChallenge.read(header).stream()).toList();
    if (wasTurnedDown(request, offered)) {
      return Optional.empty();
    }
    Aka aka = options.aka();
    Optional<DigestChallenge> challenge = first(offered, DigestAlgorithm.AKA_V1_MD5);
    if (aka != null && challenge.isPresent()) {
      return Optional.of(answerAka(aka, challenge.get(), request).header());
    }
    String password = options.password();
    challenge =
        first(offered, DigestAlgorithm.SHA_256).or(() -> first(offered, DigestAlgorithm.MD5));
    if (password == null || challenge.isEmpty()) {
      throw new ClientException(
          "cannot authenticate as %s: the server asks for %s"
              .formatted(
                  options.user(), challenge.isPresent() ? "a password" : "other credentials"));
    }
    return Optional.of(answer(challenge.get(), password.getBytes(UTF_8), request).header());
  }

  /** A second challenge means wrong secrets, unless the nonce was stale or we asked for it. */
  private static boolean wasTurnedDown(SipMessage request, List<DigestChallenge> offered) {
    return Stream.of("Authorization", "Proxy-Authorization")
        .flatMap(name -> request.header(name).flatMap(DigestCredentials::read).stream())
        .filter(sent -> !sent.nonce().isEmpty() && sent.auts() == null)
        .anyMatch(
            sent -> offered.stream().anyMatch(c -> c.realm().equals(sent.realm()) && !c.stale()));
  }

  private DigestCredentials answerAka(Aka aka, DigestChallenge challenge, SipMessage request) {
    long sequence =
        aka.sequenceOf(challenge.nonce())
            .orElseThrow(
                () ->
                    new ClientException(
                        "cannot authenticate as %s: the AKA keys are not those the server has"
                            .formatted(options.user())));
    if (sequence <= highestSequence) {
      return answer(challenge, new byte[0], request)
          .withAuts(aka.auts(challenge.nonce(), highestSequence));
    }
    highestSequence = sequence;
    return answer(challenge, aka.res(challenge.nonce()), request);
  }

  private DigestCredentials answer(DigestChallenge challenge, byte[] secret, SipMessage request) {
    return challenge.answer(
        options.user(), secret, request.method(), request.uri(), 1, Tokens.next());
  }

  private static Optional<DigestChallenge> first(
      List<DigestChallenge> offered, DigestAlgorithm algorithm) {
    return offered.stream().filter(challenge -> challenge.algorithm() == algorithm).findFirst();
  }
}
