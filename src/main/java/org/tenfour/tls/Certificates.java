package org.tenfour.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertStore;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.tenfour.wire.MalformedException;

/** Reads, writes and judges the certificates of other servers. */
public final class Certificates {
  private static final int MAX_CHARACTERS = 65_536;
  private static final int DNS_NAME = 2;
  private static final int URI_NAME = 6;

  private Certificates() {}

  /** One or more certificates in PEM. */
  public static List<X509Certificate> read(String pem) {
    if (pem.contains("PRIVATE KEY")) {
      throw new MalformedException(
          "holds a private key, which must stay with its owner; give the certificate alone");
    }
    String expected =
        "expected X.509 certificates in PEM, of up to " + MAX_CHARACTERS + " characters";
    if (pem.length() > MAX_CHARACTERS || !pem.contains("-----BEGIN CERTIFICATE-----")) {
      throw new MalformedException(expected);
    }
    try {
      return CertificateFactory.getInstance("X.509")
          .generateCertificates(new ByteArrayInputStream(pem.strip().getBytes(ISO_8859_1)))
          .stream()
          .map(X509Certificate.class::cast)
          .toList();
    } catch (CertificateException e) {
      throw new MalformedException(expected, e);
    }
  }

  public static String write(List<X509Certificate> certificates) {
    StringBuilder pem = new StringBuilder();
    try {
      for (X509Certificate certificate : certificates) {
        pem.append(MadeCertificate.pem("CERTIFICATE", certificate.getEncoded()));
      }
    } catch (CertificateException e) {
      throw new IllegalArgumentException(e);
    }
    return pem.toString();
  }

  /**
   * Whether the chain that a peer showed starts with a trusted certificate, or leads to a trusted
   * authority and bears one of the names (RFC 5922 7).
   */
  public static boolean proves(
      List<X509Certificate> chain, List<X509Certificate> trusted, List<String> names, Instant now) {
    if (chain.isEmpty()) {
      return false;
    }
    X509Certificate own = chain.get(0);
    try {
      own.checkValidity(Date.from(now));
      return trusted.contains(own) || (bears(own, names) && leadsTo(trusted, chain, now));
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  private static boolean bears(X509Certificate certificate, List<String> names)
      throws CertificateException {
    Collection<List<?>> alternatives = certificate.getSubjectAlternativeNames();
    return alternatives != null
        && alternatives.stream()
            .anyMatch(alternative -> names.stream().anyMatch(name -> is(alternative, name)));
  }

  private static boolean is(List<?> alternative, String name) {
    String text = alternative.get(1).toString();
    return (alternative.get(0).equals(DNS_NAME) && text.equalsIgnoreCase(name))
        || (alternative.get(0).equals(URI_NAME) && text.equalsIgnoreCase("sip:" + name));
  }

  private static boolean leadsTo(
      List<X509Certificate> trusted, List<X509Certificate> chain, Instant now)
      throws GeneralSecurityException {
    Set<TrustAnchor> authorities =
        trusted.stream()
            .filter(certificate -> certificate.getBasicConstraints() >= 0)
            .map(certificate -> new TrustAnchor(certificate, null))
            .collect(Collectors.toSet());
    if (authorities.isEmpty()) {
      return false;
    }
    X509CertSelector target = new X509CertSelector();
    target.setCertificate(chain.get(0));
    PKIXBuilderParameters rules = new PKIXBuilderParameters(authorities, target);
    rules.addCertStore(
        CertStore.getInstance("Collection", new CollectionCertStoreParameters(chain)));
    rules.setDate(Date.from(now));
    rules.setRevocationEnabled(false); // it would fetch lists while a call waits
    try {
      CertPathBuilder.getInstance("PKIX").build(rules);
      return true;
    } catch (CertPathBuilderException e) {
      return false;
    }
  }
}
