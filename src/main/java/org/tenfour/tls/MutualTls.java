package org.tenfour.tls;

import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.tenfour.settings.Settings;

/** TLS for SIP, where the server shows its certificate whichever side has dialled. */
public final class MutualTls {
  private static final String[] PROTOCOLS = {"TLSv1.3", "TLSv1.2"};

  private final KeyManager[] keys;
  private final SSLContext listening;

  public MutualTls(Settings settings) {
    keys = ServerCertificate.keys(settings);
    listening = context(chain -> true);
  }

  /**
   * Asks for a certificate, and takes any or none: the handshake proves only that the peer has its
   * key. What {@link #shownTo} gives is judged with each request, against the partners of that
   * time.
   */
  public SSLEngine accepting() {
    SSLEngine engine = listening.createSSLEngine();
    engine.setUseClientMode(false);
    engine.setWantClientAuth(true);
    engine.setEnabledProtocols(PROTOCOLS);
    return engine;
  }

  /** The handshake fails unless the peer's chain is trusted. */
  public SSLEngine dialling(InetSocketAddress peer, Predicate<List<X509Certificate>> trusted) {
    SSLEngine engine = context(trusted).createSSLEngine(peer.getHostString(), peer.getPort());
    engine.setUseClientMode(true);
    engine.setEnabledProtocols(PROTOCOLS);
    return engine;
  }

  /** The peer's chain, its own certificate first; empty if it showed none. */
  public static List<X509Certificate> shownTo(SSLEngine engine) {
    try {
      return Stream.of(engine.getSession().getPeerCertificates())
          .map(X509Certificate.class::cast)
          .toList();
    } catch (SSLPeerUnverifiedException e) {
      return List.of();
    }
  }

  private SSLContext context(Predicate<List<X509Certificate>> trusted) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys, new TrustManager[] {new Judge(trusted)}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java has no TLS", e);
    }
  }

  private record Judge(Predicate<List<X509Certificate>> trusted) implements X509TrustManager {
    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      checkServerTrusted(chain, type);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      if (!trusted.test(List.of(chain))) {
        throw new CertificateException("its certificate is not trusted here");
      }
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
