package org.tenfour.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.store.Database;
import org.tenfour.store.ServerProperty;

/**
 * The administrator's password: admin.password, else a generated one. Only a generated one is
 * stored, and with its 128 random bits a plain SHA-256 protects it.
 */
@Singleton
public final class AdminPassword {
  private static final String PROPERTY = "admin.password.sha256";

  private final Database database;
  private volatile @Nullable String hash;

  @Inject
  public AdminPassword(Settings settings, Database database) {
    this.database = database;
    hash =
        settings
            .get(Keys.ADMIN_PASSWORD)
            .map(DigestUtils::sha256Hex)
            .or(() -> database.read(entities -> ServerProperty.get(entities, PROPERTY)))
            .orElse(null);
  }

  /**
   * Makes the password if there is none. Called once the start has succeeded, by whoever can show
   * the result: a start that fails must not store a password that nobody saw.
   */
  public synchronized Optional<String> generateIfAbsent() {
    if (hash != null) {
      return Optional.empty();
    }
    byte[] random = new byte[16];
    new SecureRandom().nextBytes(random);
    String password = HexFormat.of().formatHex(random);
    String made = DigestUtils.sha256Hex(password);
    database.write(entities -> ServerProperty.set(entities, PROPERTY, made)).join();
    hash = made;
    return Optional.of(password);
  }

  /** Takes the same time however much of the password is right. */
  boolean matches(String password) {
    String expected = hash;
    return expected != null
        && MessageDigest.isEqual(
            expected.getBytes(UTF_8), DigestUtils.sha256Hex(password).getBytes(UTF_8));
  }
}
