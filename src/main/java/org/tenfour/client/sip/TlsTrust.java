package org.tenfour.client.sip;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Decides which servers a TLS connection believes. */
public final class TlsTrust {
  private TlsTrust() {}

  /**
   * An engine that checks the server's certificate chain, and that the certificate names the host.
   *
   * @param authorities a PEM or DER file of the only certificates to trust, or null for the JDK's
   */
  public static SSLEngine engine(String host, int port, @Nullable Path authorities)
      throws IOException {
    SSLEngine engine = context(authorities).createSSLEngine(host, port);
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return engine;
  }

  /** Trusts as {@link #engine} does, and leaves the host's name to the caller. */
  public static SSLContext context(@Nullable Path authorities) throws IOException {
    try {
      return authorities == null ? SSLContext.getDefault() : trusting(authorities);
    } catch (NoSuchFileException e) {
      throw new IOException("cannot read " + authorities + ": no such file", e);
    } catch (IOException | GeneralSecurityException e) {
      throw new IOException(
          "cannot read certificates from "
              + (authorities == null ? "the JDK" : authorities)
              + ": "
              + e.getMessage(),
          e);
    }
  }

  private static SSLContext trusting(Path file) throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    try (InputStream in = Files.newInputStream(file)) {
      for (Certificate each : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("trusted-" + store.size(), each);
      }
    }
    if (store.size() == 0) {
      throw new IOException("it holds none");
    }
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }
}
