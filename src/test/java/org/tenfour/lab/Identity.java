package org.tenfour.lab;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A key and its certificate, made for one test. */
public record Identity(KeyPair keys, X509Certificate certificate) {
  public static Identity authority() {
    return issue(null, "authority.example", true, Duration.ofDays(300));
  }

  public static Identity selfSigned(String name) {
    return issue(null, name, false, Duration.ofDays(300));
  }

  public Identity issue(String name, Duration validity) {
    return issue(this, name, false, validity);
  }

  private static Identity issue(
      Identity issuer, String name, boolean authority, Duration validity) {
    try {
      KeyPair keys = KeyPairGenerator.getInstance("EC").generateKeyPair();
      X500Principal subject = new X500Principal("CN=" + name);
      Instant now = Instant.now();
      var certificate =
          new JcaX509v3CertificateBuilder(
                  issuer == null ? subject : issuer.certificate.getSubjectX500Principal(),
                  new BigInteger(64, new SecureRandom()),
                  Date.from(now.minus(Duration.ofDays(2))),
                  Date.from(now.plus(validity)),
                  subject,
                  keys.getPublic())
              .addExtension(Extension.basicConstraints, true, new BasicConstraints(authority))
              .addExtension(
                  Extension.subjectAlternativeName,
                  false,
                  new GeneralNames(new GeneralName(GeneralName.dNSName, name)))
              .build(
                  new JcaContentSignerBuilder("SHA256withECDSA")
                      .build((issuer == null ? keys : issuer.keys).getPrivate()));
      return new Identity(keys, new JcaX509CertificateConverter().getCertificate(certificate));
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The certificate as a field for {@link PartnerSystem#enrol}. */
  public String field() throws GeneralSecurityException {
    String lines =
        Base64.getMimeEncoder().encodeToString(certificate.getEncoded()).replace("\r\n", "\\n");
    return "'certificate':'-----BEGIN CERTIFICATE-----\\n"
        + lines
        + "\\n-----END CERTIFICATE-----',";
  }

  /** Shows this certificate, and trusts the server's alone. */
  public SSLContext towards(Lab lab) throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry("own", keys.getPrivate(), new char[0], new Certificate[] {certificate});
    KeyManagerFactory own = KeyManagerFactory.getInstance("SunX509");
    own.init(store, new char[0]);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(own.getKeyManagers(), Link.trusting(lab), null);
    return tls;
  }
}
