package org.tenfour.media.socket;

import java.nio.ByteBuffer;

/** Gathers the datagrams of one socket for one sendmmsg. */
final class SendBatch {
  /** The most that the system call takes (UIO_MAXIOV). */
  private static final int CAPACITY = 1024;

  private static final int DATA_BYTES = 256 << 10;
  private static final int MMSGHDR_SIZE = 64;
  private static final int MSG_NAMELEN = 8;
  private static final int MSG_IOV = 16;
  private static final int MSG_IOVLEN = 24;
  private static final int IOVEC_SIZE = 16;
  private static final int IOV_LEN = 8;

  private final ByteBuffer headers = Libc.allocate(CAPACITY * MMSGHDR_SIZE);
  private final ByteBuffer vectors = Libc.allocate(CAPACITY * IOVEC_SIZE);
  private final ByteBuffer names = Libc.allocate(CAPACITY * Libc.SOCKADDR_SIZE);
  private final ByteBuffer data = Libc.allocate(DATA_BYTES);
  private final long headersAddress = Libc.addressOf(headers);
  private final long dataAddress = Libc.addressOf(data);
  private final Runnable unsent;
  private int socket;
  private int count;
  private int used;

  SendBatch(Runnable unsent) {
    this.unsent = unsent;
    long namesAddress = Libc.addressOf(names);
    long vectorsAddress = Libc.addressOf(vectors);
    for (int i = 0; i < CAPACITY; i++) {
      int at = i * MMSGHDR_SIZE;
      headers.putLong(at, namesAddress + (long) i * Libc.SOCKADDR_SIZE);
      headers.putInt(at + MSG_NAMELEN, Libc.SOCKADDR_SIZE);
      headers.putLong(at + MSG_IOV, vectorsAddress + (long) i * IOVEC_SIZE);
      headers.putLong(at + MSG_IOVLEN, 1);
    }
  }

  void add(int fd, Endpoint to, ByteBuffer datagram) {
    int length = datagram.remaining();
    if (fd != socket || count == CAPACITY || used + length > DATA_BYTES) {
      flush();
      socket = fd;
    }
    data.put(used, datagram, datagram.position(), length);
    vectors.putLong(count * IOVEC_SIZE, dataAddress + used);
    vectors.putLong(count * IOVEC_SIZE + IOV_LEN, length);
    Libc.writeAddress(names, count * Libc.SOCKADDR_SIZE, to);
    used += length;
    count++;
  }

  /** A datagram that is refused is skipped: late voice is of no use, and others are waiting. */
  void flush() {
    int done = 0;
    while (done < count) {
      int sent =
          Libc.sendmmsg(socket, headersAddress + (long) done * MMSGHDR_SIZE, count - done, 0);
      if (sent <= 0) {
        unsent.run();
      }
      done += Math.max(1, sent);
    }
    count = 0;
    used = 0;
  }
}
