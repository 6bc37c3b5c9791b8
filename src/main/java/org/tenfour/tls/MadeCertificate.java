package org.tenfour.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.util.NetUtil;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore.PrivateKeyEntry;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.store.DataFolder;

/**
 * The self-signed certificate in the data folder. server.key holds the key and the certificate, so
 * that a crash cannot part them; server.pem is the certificate alone, for clients to trust.
 */
final class MadeCertificate {
  private static final Logger LOG = LoggerFactory.getLogger(MadeCertificate.class);
  private static final String KEY = "PRIVATE KEY";
  private static final String CERTIFICATE = "CERTIFICATE";

  private MadeCertificate() {}

  static synchronized PrivateKeyEntry current(Settings settings, Instant now)
      throws GeneralSecurityException {
    Path folder = DataFolder.privateFolder(settings, "tls");
    Path keyFile = folder.resolve("server.key");
    Set<String> addresses = addresses(settings);
    // The domain is named but not required: a start with a mistyped one is refused, and must not
    // cost every client its trust first.
    Set<String> names = new LinkedHashSet<>(List.of(settings.get(Keys.DOMAIN)));
    names.addAll(addresses);
    try {
      Optional<PrivateKeyEntry> kept = Files.exists(keyFile) ? read(keyFile) : Optional.empty();
      PrivateKeyEntry entry =
          kept.isPresent() && fits((X509Certificate) kept.get().getCertificate(), addresses, now)
              ? kept.get()
              : SelfSigned.issue(names, now);
      String certificate = pem(CERTIFICATE, entry.getCertificate().getEncoded());
      boolean existed = Files.exists(keyFile);
      if (update(keyFile, pem(KEY, entry.getPrivateKey().getEncoded()) + certificate) && existed) {
        LOG.warn("Made a new TLS certificate for {}; give clients the new server.pem", names);
      }
      update(folder.resolve("server.pem"), certificate);
      return entry;
    } catch (IOException e) {
      throw DataFolder.unwritable(folder, e);
    }
  }

  private static Set<String> addresses(Settings settings) {
    InetAddress advertised = settings.advertised();
    String address = NetUtil.bytesToIpAddress(advertised.getAddress());
    Set<String> names = new LinkedHashSet<>(List.of(address, "localhost", "127.0.0.1"));
    // An address that was given as a host name prints as name/address, with no look-up.
    String host = advertised.toString().substring(0, advertised.toString().indexOf('/'));
    if (!host.isEmpty()) {
      names.add(host);
    }
    return names;
  }

  private static boolean fits(X509Certificate certificate, Set<String> names, Instant now)
      throws GeneralSecurityException {
    Set<String> named = new HashSet<>();
    if (certificate.getSubjectAlternativeNames() != null) {
      for (List<?> alternative : certificate.getSubjectAlternativeNames()) {
        String name = alternative.get(1).toString();
        byte[] address = NetUtil.createByteArrayFromIpAddressString(name);
        named.add(address == null ? name : NetUtil.bytesToIpAddress(address));
      }
    }
    return named.containsAll(names)
        && now.isAfter(certificate.getNotBefore().toInstant())
        && now.isBefore(certificate.getNotAfter().toInstant());
  }

  /** Empty if the file is damaged. */
  private static Optional<PrivateKeyEntry> read(Path file) throws IOException {
    String text = Files.readString(file, ISO_8859_1);
    try {
      Certificate certificate =
          CertificateFactory.getInstance("X.509")
              .generateCertificate(new ByteArrayInputStream(block(CERTIFICATE, text)));
      return Optional.of(
          new PrivateKeyEntry(
              KeyFactory.getInstance("EC")
                  .generatePrivate(new PKCS8EncodedKeySpec(block(KEY, text))),
              new Certificate[] {certificate}));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static byte[] block(String label, String text) {
    Matcher block = Pattern.compile("-----BEGIN " + label + "-----([^-]*)").matcher(text);
    return Base64.getMimeDecoder().decode(block.find() ? block.group(1) : "");
  }

  static String pem(String label, byte[] der) {
    String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
  }

  /** Whether the file changed. */
  private static boolean update(Path file, String text) throws IOException {
    if (Files.exists(file) && Files.readString(file, ISO_8859_1).equals(text)) {
      return false;
    }
    // A temporary file is readable by its owner alone.
    Path draft = Files.createTempFile(file.getParent(), "server", ".tmp");
    Files.writeString(draft, text, ISO_8859_1);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    return true;
  }
}
