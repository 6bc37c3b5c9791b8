package org.tenfour.cli.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;
import org.tenfour.audio.Narrowband;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.radio.Usrp;

/** The gateway's end of a USRP link. */
final class UsrpRadio implements Mouth, AutoCloseable {
  private static final int MAX_DATAGRAM = 2048;

  final Ear ear = new Ear(Narrowband.SAMPLE_RATE);
  private final DatagramSocket socket =
      new DatagramSocket(new InetSocketAddress(BenchServer.host(), 0));
  private int counter;

  UsrpRadio() throws IOException {}

  /** Makes a link with default tuning, whose user has the link's name. */
  void connect(BenchServer server, String name, String group)
      throws IOException, InterruptedException {
    int port = server.freePort();
    ObjectNode link =
        JsonNodeFactory.instance
            .objectNode()
            .put("type", "usrp")
            .put("listen", BenchServer.HOST + ":" + port)
            .put("peer", BenchServer.HOST + ":" + socket.getLocalPort());
    link.putArray("talkgroups").addObject().put("group", group);
    server.put("radio-links/" + name, link);
    socket.connect(new InetSocketAddress(BenchServer.host(), port));
    Thread listener = new Thread(this::listen, "bench-radio");
    listener.setDaemon(true);
    listener.start();
  }

  @Override
  public Spoken say(Marks marks) throws IOException {
    long start = System.nanoTime();
    for (int frame = 0; frame < marks.frames(); frame++) {
      send(new Usrp.Voice(Talkgroup.UNNAMED, marks.narrow(frame)));
      long due = start + (frame + 1) * Marks.FRAME_NANOS;
      while (due - System.nanoTime() > 0) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
    }
    send(new Usrp.End());
    return new Spoken(start, start);
  }

  @Override
  public void close() {
    socket.close();
  }

  private void send(Usrp packet) throws IOException {
    byte[] datagram = packet.write(counter++);
    socket.send(new DatagramPacket(datagram, datagram.length));
  }

  private void listen() {
    byte[] buffer = new byte[MAX_DATAGRAM];
    while (!socket.isClosed()) {
      try {
        DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
        socket.receive(packet);
        if (Usrp.read(ByteBuffer.wrap(buffer, 0, packet.getLength())) instanceof Usrp.Voice voice) {
          ear.hear(voice.samples());
        }
      } catch (IOException | MalformedException e) {
        LoggerFactory.getLogger(UsrpRadio.class).debug("No frame, which will count as lost", e);
      }
    }
  }
}
