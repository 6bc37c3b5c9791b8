package org.tenfour.capture;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands copies of the traffic to a thread that writes them, and drops what it cannot keep. */
final class PcapCapture implements OpenCapture {
  static final int QUEUE_BYTES = 16 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(PcapCapture.class);
  private static final int ENTRY_BYTES = 200;
  private static final long CLOSE_MILLIS = 5000;

  private interface Write {
    void to(PcapWriter writer, Instant time) throws IOException;
  }

  private record Entry(int cost, Instant time, Write write) {}

  private final Entry end = new Entry(-1, Instant.EPOCH, (writer, time) -> {});
  private final BlockingQueue<Entry> queue = new LinkedTransferQueue<>();
  private final Semaphore room = new Semaphore(QUEUE_BYTES);
  private final AtomicLong dropped = new AtomicLong();
  private final Thread thread;
  private volatile boolean open = true;

  private PcapCapture(OutputStream out, PcapWriter writer) {
    thread = new Thread(() -> drain(out, writer), "capture");
    thread.setDaemon(true);
  }

  static PcapCapture start(OutputStream file) throws IOException {
    OutputStream out = new BufferedOutputStream(file, 1 << 16);
    PcapCapture capture = new PcapCapture(out, new PcapWriter(out));
    out.flush();
    capture.thread.start();
    return capture;
  }

  @Override
  public boolean enabled() {
    return open;
  }

  @Override
  public void datagram(InetSocketAddress from, InetSocketAddress to, ByteBuffer payload) {
    byte[] copy = copy(payload);
    offer(copy.length, (writer, time) -> writer.datagram(time, from, to, copy));
  }

  @Override
  public void segment(InetSocketAddress from, InetSocketAddress to, ByteBuffer payload) {
    byte[] copy = copy(payload);
    offer(copy.length, (writer, time) -> writer.segment(time, from, to, copy));
  }

  @Override
  public void closed(InetSocketAddress one, InetSocketAddress other) {
    offer(0, (writer, time) -> writer.closed(time, one, other));
  }

  @Override
  public long dropped() {
    return dropped.get();
  }

  @Override
  public void close() {
    open = false;
    queue.add(end);
    try {
      thread.join(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static byte[] copy(ByteBuffer payload) {
    byte[] copy = new byte[payload.remaining()];
    payload.get(payload.position(), copy);
    return copy;
  }

  private void offer(int length, Write write) {
    int cost = ENTRY_BYTES + length;
    if (open && room.tryAcquire(cost)) {
      queue.add(new Entry(cost, Instant.now(), write));
    } else if (dropped.getAndIncrement() == 0 && open) {
      LOG.warn("The capture file is written too slowly, so packets are missing from it");
    }
  }

  private void drain(OutputStream out, PcapWriter writer) {
    try (out) {
      for (Entry entry = queue.take(); !entry.equals(end); entry = queue.take()) {
        entry.write().to(writer, entry.time());
        room.release(entry.cost());
        if (queue.isEmpty()) {
          out.flush();
        }
      }
    } catch (IOException | InterruptedException e) {
      LOG.error("The capture has stopped: {}", e.toString());
    } finally {
      open = false;
      queue.clear();
    }
  }
}
