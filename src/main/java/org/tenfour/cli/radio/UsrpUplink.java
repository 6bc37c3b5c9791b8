package org.tenfour.cli.radio;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import org.tenfour.client.ClientException;
import org.tenfour.radio.link.Origin;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.radio.Usrp;

/** A USRP gateway. Nothing tells it whether it was heard. */
final class UsrpUplink implements Uplink {
  private static final int LOST_END_MILLIS = 2000;
  private static final int MAX_DATAGRAM = 8192;

  private final DatagramSocket socket;
  private final String server;
  private final Origin self;
  private final Receiver receiver;
  private final Thread reader = new Thread(this::read, "usrp");
  private int counter;

  /** What is on the link's one path is for another talkgroup. */
  private boolean muted;

  private UsrpUplink(DatagramSocket socket, String server, Origin self, Receiver receiver) {
    this.socket = socket;
    this.server = server;
    this.self = self;
    this.receiver = receiver;
  }

  static Uplink open(
      InetSocketAddress own, InetSocketAddress server, Origin self, Receiver receiver) {
    try {
      DatagramSocket socket = new DatagramSocket(own);
      socket.connect(server);
      socket.setSoTimeout(LOST_END_MILLIS);
      UsrpUplink uplink =
          new UsrpUplink(socket, NetUtil.toSocketAddressString(server), self, receiver);
      receiver.show(
          "listening on " + NetUtil.toSocketAddressString(own) + " for USRP from " + uplink.server);
      uplink.reader.setDaemon(true);
      uplink.reader.start();
      return uplink;
    } catch (IOException e) {
      throw new ClientException(
          "cannot listen on " + NetUtil.toSocketAddressString(own) + ": " + e.getMessage(), e);
    }
  }

  @Override
  public void key() {
    send(new Usrp.Metadata(self.unit(), self.talkgroup(), false, ""));
    receiver.show("transmitting");
  }

  @Override
  public void speech(short[] frame) {
    send(new Usrp.Voice(self.talkgroup(), frame));
  }

  @Override
  public void unkey() {
    send(new Usrp.End());
  }

  @Override
  public void ask(ObjectNode event) {
    throw new ClientException("USRP carries only speech");
  }

  @Override
  public void close() {
    socket.close();
    try {
      reader.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void send(Usrp packet) {
    byte[] octets = packet.write(counter++);
    try {
      socket.send(new DatagramPacket(octets, octets.length));
    } catch (IOException e) {
      throw new ClientException(describe(e), e);
    }
  }

  private String describe(IOException failure) {
    return failure instanceof PortUnreachableException
        ? "no USRP link listens on " + server
        : "cannot reach " + server + ": " + failure.getMessage();
  }

  private void read() {
    byte[] buffer = new byte[MAX_DATAGRAM];
    while (!socket.isClosed()) {
      DatagramPacket datagram = new DatagramPacket(buffer, buffer.length);
      try {
        socket.receive(datagram);
        hear(Usrp.read(ByteBuffer.wrap(buffer, 0, datagram.getLength())));
      } catch (SocketTimeoutException quiet) {
        hear(new Usrp.End());
      } catch (MalformedException e) {
        receiver.show("ignored a datagram: " + e.getMessage());
      } catch (IOException e) {
        receiver.lose(describe(e));
      }
    }
  }

  private void hear(Usrp packet) {
    if (packet instanceof Usrp.Metadata named) {
      muted =
          !named.talkgroup().equals(self.talkgroup())
              && !named.talkgroup().equals(Talkgroup.UNNAMED)
              && !self.talkgroup().equals(Talkgroup.UNNAMED);
      if (!muted) {
        receiver.begin(
            RadioLines.talker(named.name(), named.unit().map(UnitId::toString).orElse(""), ""));
      }
    } else if (packet instanceof Usrp.Voice voice && !muted) {
      receiver.speech(voice.samples());
    } else if (packet instanceof Usrp.End) {
      muted = false;
      receiver.end();
    }
  }
}
