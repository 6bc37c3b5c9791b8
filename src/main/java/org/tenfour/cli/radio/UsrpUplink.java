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
import org.jspecify.annotations.Nullable;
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

  /** The number with which the radio is in a private call; null on the talkgroup. */
  private volatile @Nullable Talkgroup peer;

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
    Talkgroup to = peer;
    send(new Usrp.Metadata(self.unit(), to == null ? self.talkgroup() : to, to != null, ""));
    receiver.show(to == null ? "transmitting" : "transmitting privately to unit " + to);
  }

  @Override
  public void speech(short[] frame) {
    send(new Usrp.Voice(peer == null ? self.talkgroup() : Talkgroup.UNNAMED, frame));
  }

  @Override
  public void unkey() {
    send(new Usrp.End());
  }

  @Override
  public void ask(ObjectNode event) {
    switch (event.path("event").asText()) {
      case "private-call" -> {
        Uplink.requireUnit(self);
        peer = new Talkgroup(event.path("to").asInt());
      }
      case "private-hang-up" -> peer = null;
      default -> throw new ClientException("USRP carries only speech");
    }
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
    if (packet instanceof Usrp.Metadata named && named.privateCall()) {
      muted = !self.unit().equals(UnitId.of(named.talkgroup().number()));
      if (!muted) {
        peer = new Talkgroup(named.unit().map(UnitId::number).orElse(0));
        receiver.begin(
            RadioLines.talker(named.name(), named.unit().map(UnitId::toString).orElse(""), "")
                + ", privately");
      }
    } else if (packet instanceof Usrp.Metadata named) {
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
