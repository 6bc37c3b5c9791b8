package org.tenfour.tls;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore.PrivateKeyEntry;
import java.security.SecureRandom;
import java.security.cert.Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Set;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Issues a certificate. A class of its own, so that later starts never load BouncyCastle. */
final class SelfSigned {
  /** The longest that Apple's systems accept. */
  private static final Duration LIFETIME = Duration.ofDays(825);

  private SelfSigned() {}

  static PrivateKeyEntry issue(Set<String> names, Instant now) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp256r1"));
    KeyPair keys = generator.generateKeyPair();
    BigInteger serial = new BigInteger(127, new SecureRandom());
    // Trust stores look a certificate up by its subject, so two servers must not share one.
    X500Principal subject = new X500Principal("CN=Tenfour " + serial.toString(16));
    Instant from = now.minus(Duration.ofDays(1)); // for clients whose clocks are behind
    GeneralNames alternatives =
        new GeneralNames(names.stream().map(SelfSigned::name).toArray(GeneralName[]::new));
    try {
      X509CertificateHolder certificate =
          new JcaX509v3CertificateBuilder(
                  subject,
                  serial,
                  Date.from(from),
                  Date.from(from.plus(LIFETIME)),
                  subject,
                  keys.getPublic())
              .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
              .addExtension(
                  Extension.extendedKeyUsage,
                  false,
                  new ExtendedKeyUsage(
                      new KeyPurposeId[] {
                        KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth
                      }))
              .addExtension(Extension.subjectAlternativeName, false, alternatives)
              .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()));
      return new PrivateKeyEntry(
          keys.getPrivate(),
          new Certificate[] {new JcaX509CertificateConverter().getCertificate(certificate)});
    } catch (IOException | OperatorCreationException e) {
      throw new GeneralSecurityException(e.getMessage(), e);
    }
  }

  private static GeneralName name(String name) {
    boolean address = NetUtil.isValidIpV4Address(name) || NetUtil.isValidIpV6Address(name);
    return new GeneralName(address ? GeneralName.iPAddress : GeneralName.dNSName, name);
  }
}
