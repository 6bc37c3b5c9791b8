package org.tenfour.container.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.RawMessageChannel;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import gov.nist.javax.sip.stack.ServerRequestInterface;
import gov.nist.javax.sip.stack.ServerResponseInterface;
import java.io.IOException;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/** One flow as the stack sees it. Sending never blocks. */
final class PeerChannel extends MessageChannel implements RawMessageChannel {
  /** Marks a Route entry that only makes the stack choose the flow. */
  static final String UNSENT_ROUTE = "tenfour-flow";

  private static final Pattern UNSENT =
      Pattern.compile("(?<=\r\nRoute: )<[^>]*;" + UNSENT_ROUTE + ">,");

  /** Queues bytes for the peer. */
  interface Outlet {
    void write(byte[] bytes) throws IOException;
  }

  private final Flow flow;
  private final Outlet outlet;
  private final Supplier<List<X509Certificate>> certificates;

  PeerChannel(MessageProcessor listener, Flow flow, Outlet outlet) {
    this(listener, flow, outlet, List::of);
  }

  PeerChannel(
      MessageProcessor listener,
      Flow flow,
      Outlet outlet,
      Supplier<List<X509Certificate>> certificates) {
    this.certificates = certificates;
    messageProcessor = listener;
    this.flow = flow;
    this.outlet = outlet;
  }

  Flow flow() {
    return flow;
  }

  List<X509Certificate> certificates() {
    return certificates.get();
  }

  void write(byte[] bytes) throws IOException {
    outlet.write(bytes);
  }

  @Override
  public void sendMessage(SIPMessage message) throws IOException {
    if (message instanceof SIPRequest request
        && request.getMessageChannel() instanceof PeerChannel) {
      throw new IOException("A received request is never relayed");
    }
    write(asSent(message.encodeAsBytes(getTransport())));
  }

  @Override
  protected void sendMessage(byte[] bytes, InetAddress address, int port, boolean reconnect)
      throws IOException {
    write(asSent(bytes));
  }

  /** The stack's own message keeps the entry, since a CANCEL or an ACK is routed by it. */
  private static byte[] asSent(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1);
    int mark = text.indexOf(UNSENT_ROUTE);
    return mark < 0 || mark > text.indexOf("\r\n\r\n")
        ? bytes
        : UNSENT.matcher(text).replaceFirst("").getBytes(ISO_8859_1);
  }

  @Override
  public void processMessage(SIPMessage message) {
    message.setRemoteAddress(getPeerInetAddress());
    message.setRemotePort(getPeerPort());
    message.setPeerPacketSourceAddress(getPeerInetAddress());
    message.setPeerPacketSourcePort(getPeerPort());
    message.setLocalAddress(messageProcessor.getIpAddress());
    message.setLocalPort(getPort());
    if (message instanceof SIPRequest request) {
      process(request);
    } else {
      process((SIPResponse) message);
    }
  }

  private void process(SIPRequest request) {
    ServerRequestInterface handler = getSIPStack().newSIPServerRequest(request, this);
    if (handler != null) {
      try {
        handler.processRequest(request, this);
      } finally {
        unlock(handler);
      }
    }
  }

  private void process(SIPResponse response) {
    ServerResponseInterface handler = getSIPStack().newSIPServerResponse(response, this);
    if (handler != null) {
      try {
        if (!(handler instanceof SIPClientTransaction sent) || sent.checkFromTag(response)) {
          handler.processResponse(response, this);
        }
      } finally {
        unlock(handler);
      }
    }
  }

  /** The stack unlocks a transaction only when it passed the message on to the engine. */
  private static void unlock(Object handler) {
    if (handler instanceof SIPTransaction transaction && !transaction.passToListener()) {
      transaction.releaseSem();
    }
  }

  /** Only the stack's own TLS reads it, and each connection would keep its last dialog alive. */
  @Override
  public void setEncapsulatedClientTransaction(SIPClientTransaction transaction) {}

  /** A connection belongs to the client, and outlives the stack's transactions. */
  @Override
  public void close() {}

  @Override
  public SIPTransactionStack getSIPStack() {
    return messageProcessor.getSIPStack();
  }

  @Override
  public String getTransport() {
    return flow.transport().name();
  }

  @Override
  public boolean isReliable() {
    return flow.transport() != Transport.UDP;
  }

  @Override
  public boolean isSecure() {
    return flow.transport() == Transport.TLS;
  }

  @Override
  public String getPeerAddress() {
    return SipTransport.literal(getPeerInetAddress());
  }

  @Override
  protected InetAddress getPeerInetAddress() {
    return flow.remote().getAddress();
  }

  @Override
  protected String getPeerProtocol() {
    return getTransport();
  }

  @Override
  public int getPeerPort() {
    return flow.remote().getPort();
  }

  @Override
  public int getPeerPacketSourcePort() {
    return getPeerPort();
  }

  @Override
  public InetAddress getPeerPacketSourceAddress() {
    return getPeerInetAddress();
  }

  @Override
  public String getKey() {
    return getKey(getPeerInetAddress(), getPeerPort(), getTransport());
  }

  @Override
  public String getViaHost() {
    return getHost();
  }

  @Override
  public int getViaPort() {
    return getPort();
  }
}
