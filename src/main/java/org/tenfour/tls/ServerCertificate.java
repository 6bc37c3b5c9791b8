package org.tenfour.tls;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.UnrecoverableKeyException;
import java.time.Instant;
import java.util.Collections;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;

/** The server's TLS identity: the operator's keystore, or else a certificate of its own making. */
public final class ServerCertificate {
  private ServerCertificate() {}

  /**
   * A context for server sockets.
   *
   * @throws SettingsException if the keystore or the data folder cannot be used
   */
  public static SSLContext load(Settings settings) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys(settings), null, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java has no TLS", e);
    }
  }

  static KeyManager[] keys(Settings settings) {
    Optional<Path> file = settings.get(Keys.TLS_KEYSTORE);
    char[] password = settings.get(Keys.TLS_KEYSTORE_PASSWORD).orElse("").toCharArray();
    try {
      KeyStore store =
          file.isPresent()
              ? read(file.get(), password)
              : holding(MadeCertificate.current(settings, Instant.now()), password);
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, password);
      return keys.getKeyManagers();
    } catch (GeneralSecurityException | IOException e) {
      if (e instanceof UnrecoverableKeyException
          || e.getCause() instanceof UnrecoverableKeyException) {
        throw new SettingsException("setting tls.keystore.password does not open tls.keystore");
      }
      throw new SettingsException(
          file.map(path -> "setting tls.keystore: " + path + " is not a PKCS #12 or JKS keystore")
              .orElse("cannot make a TLS certificate: " + e.getMessage()));
    }
  }

  private static KeyStore read(Path file, char[] password)
      throws GeneralSecurityException, IOException {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new SettingsException("setting tls.keystore: cannot read the file " + file);
    }
    KeyStore store = KeyStore.getInstance(file.toFile(), password);
    for (String alias : Collections.list(store.aliases())) {
      if (store.entryInstanceOf(alias, KeyStore.PrivateKeyEntry.class)) {
        return store;
      }
    }
    throw new SettingsException("setting tls.keystore: " + file + " holds no private key");
  }

  private static KeyStore holding(KeyStore.PrivateKeyEntry entry, char[] password)
      throws GeneralSecurityException, IOException {
    // It never leaves memory, and JKS spares the key stretching of PKCS #12.
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry("server", entry.getPrivateKey(), password, entry.getCertificateChain());
    return store;
  }
}
