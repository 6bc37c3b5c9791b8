package org.tenfour.radio.rtp;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.RtpGateway;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.LinkListener;
import org.tenfour.radio.link.LinkType;
import org.tenfour.radio.link.PeerSocket;
import org.tenfour.radio.link.Talker;
import org.tenfour.radio.link.UdpPort;
import org.tenfour.wire.id.Talkgroup;

/** One audio path without signalling, to one host or a multicast group. */
final class RtpLink implements Link, UdpPort.Owner {
  private final LinkListener iwf;
  private final RtpGateway gateway;
  private final RtpChannel channel;
  private final UdpPort port;
  private @Nullable InetSocketAddress peer;

  RtpLink(LinkType.Context context, RtpGateway gateway) {
    iwf = context.iwf();
    this.gateway = gateway;
    channel = new RtpChannel(context, gateway.audio(), Talkgroup.UNNAMED);
    port =
        new UdpPort(
            context,
            gateway.ends(),
            new UdpPort.Options(gateway.audio().dscp(), gateway.networkInterface(), gateway.ttl()),
            this);
  }

  Link open() {
    port.open();
    return this;
  }

  @Override
  public boolean hasOnePath() {
    return true;
  }

  @Override
  public void begin(Talkgroup talkgroup, Talker talker, Urgency urgency) {
    // The first packet keys the transmitter.
  }

  @Override
  public void speech(Talkgroup talkgroup, short[] frame) {
    if (peer != null) {
      port.send(channel.packet(gateway.audio().codec(), frame), peer);
    }
  }

  @Override
  public void end(Talkgroup talkgroup) {
    channel.end();
  }

  @Override
  public void close() {
    port.close();
    channel.reset();
  }

  @Override
  public void opened(InetSocketAddress local, InetSocketAddress remote) {
    peer = remote;
    iwf.up();
  }

  @Override
  public void failed(String cause) {
    iwf.down(cause);
  }

  @Override
  public void received(InetSocketAddress sender, ByteBuffer datagram) {
    if (gateway.audio().sources().contains(sender.getAddress())
        || (peer != null && PeerSocket.isFrom(sender, peer, gateway.ends().anyPeerPort()))) {
      channel.receive(datagram);
    } else if (!channel.isOwn(datagram)) {
      iwf.count(Fault.STRANGER);
    }
  }
}
