package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * A gateway that connects to the server's HTTP or HTTPS port with a bearer token.
 *
 * @param tokenSha256 empty for a link that accepts nobody
 * @param keepsToken its document did not mention a token
 */
public record WebSocketGateway(Optional<String> tokenSha256, boolean keepsToken)
    implements Gateway {
  static final String TYPE = "websocket";
  private static final String HASH = "tokenSha256";

  /** The characters are those of RFC 6750 2.1. */
  private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9._~+/-]{16,200}={0,2}");

  static WebSocketGateway read(Fields fields) {
    Optional<String> token = fields.text("token");
    Optional<String> hash = fields.text(HASH);
    if (token.filter(TOKEN.asMatchPredicate().negate()).isPresent()) {
      throw fields.invalid("token", "expected 16 to 200 letters, digits or any of - . _ ~ + /");
    }
    if (hash.filter(hex -> token.isPresent() || !hex.matches("[0-9a-f]{64}")).isPresent()) {
      throw fields.invalid(
          HASH, "expected 64 lower-case hexadecimal digits, and no token beside it");
    }
    return new WebSocketGateway(
        token.map(DigestUtils::sha256Hex).or(() -> hash),
        !fields.mentions("token") && !fields.mentions(HASH));
  }

  /** Takes the same time however much of the token is right. */
  public boolean accepts(String token) {
    return MessageDigest.isEqual(
        DigestUtils.sha256Hex(token).getBytes(StandardCharsets.US_ASCII),
        tokenSha256.orElse("none").getBytes(StandardCharsets.US_ASCII));
  }

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public void write(ObjectNode json) {}

  @Override
  public void writeSecrets(ObjectNode json) {
    tokenSha256.ifPresent(hash -> json.put(HASH, hash));
  }

  @Override
  public Gateway keepingSecretsOf(@Nullable Gateway replaced) {
    return new WebSocketGateway(
        keepsToken && replaced instanceof WebSocketGateway old ? old.tokenSha256 : tokenSha256,
        false);
  }

  @Override
  public boolean signals() {
    return true;
  }
}
