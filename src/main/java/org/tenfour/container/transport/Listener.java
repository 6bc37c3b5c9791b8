package org.tenfour.container.transport;

import gov.nist.core.HostPort;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/**
 * One port and transport. The stack knows it by the advertised address, which it writes into
 * messages, while the socket is bound to the configured one.
 */
abstract class Listener extends MessageProcessor {
  final Transport kind;
  final SipTransport shared;
  private @Nullable Channel socket;

  Listener(SipTransport shared, Transport kind, int port) {
    super(shared.advertised(), port, kind.name(), shared.stack());
    this.shared = shared;
    this.kind = kind;
  }

  abstract ChannelFuture bind(InetSocketAddress address);

  /** The flow to a peer. When there is none, sending on the result fails. */
  abstract PeerChannel channelTo(InetSocketAddress peer);

  abstract boolean isOpen(Flow flow);

  final InetSocketAddress local() {
    return new InetSocketAddress(getIpAddress(), getPort());
  }

  @Override
  public final void start() throws IOException {
    ChannelFuture bound =
        bind(new InetSocketAddress(shared.bindAddress(), getPort())).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "cannot listen for SIP over "
              + kind
              + " on port "
              + getPort()
              + ": "
              + bound.cause().getMessage(),
          bound.cause());
    }
    socket = bound.channel();
  }

  @Override
  public final void stop() {
    if (socket != null) {
      socket.close().awaitUninterruptibly();
    }
  }

  /** Addresses only: a name would mean a DNS look-up on a call's thread. */
  @Override
  public final MessageChannel createMessageChannel(HostPort target) throws IOException {
    InetAddress address =
        NetUtil.createInetAddressFromIpAddressString(target.getHost().getHostname());
    if (address == null) {
      throw new UnknownHostException("not an IP address: " + target);
    }
    return createMessageChannel(address, target.getPort());
  }

  @Override
  public final MessageChannel createMessageChannel(InetAddress address, int port) {
    return channelTo(new InetSocketAddress(address, port));
  }

  @Override
  public final SIPTransactionStack getSIPStack() {
    return sipStack;
  }

  @Override
  public final int getDefaultTargetPort() {
    return getDefaultPort(transport);
  }

  @Override
  public final boolean isSecure() {
    return kind == Transport.TLS;
  }

  @Override
  public final int getMaximumMessageSize() {
    return RawMessage.MAX_BYTES;
  }

  @Override
  public final boolean inUse() {
    return false;
  }
}
