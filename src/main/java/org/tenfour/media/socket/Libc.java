package org.tenfour.media.socket;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Two system calls of 64-bit Linux. Pointers pass as numbers, so a call allocates nothing. */
final class Libc {
  /** The size of sockaddr_in6, rounded up to keep alignment. */
  static final int SOCKADDR_SIZE = 32;

  private static final short AF_INET = 2;
  private static final short AF_INET6 = 10;

  static {
    Native.register(Libc.class, Platform.C_LIBRARY_NAME);
  }

  private Libc() {}

  static native long recvfrom(int fd, long data, long size, int flags, long from, long fromSize);

  static native int sendmmsg(int fd, long messages, int count, int flags);

  static boolean fitsThisSystem() {
    return Native.POINTER_SIZE == Long.BYTES && ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN;
  }

  /** Memory for C structures. */
  static ByteBuffer allocate(int size) {
    return ByteBuffer.allocateDirect(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  static long addressOf(ByteBuffer direct) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
  }

  /** Reads the sockaddr_in or sockaddr_in6 at index 0. */
  static void readAddress(ByteBuffer in, Endpoint into) {
    int port = Character.reverseBytes(in.getChar(2));
    if (in.getShort(0) == AF_INET) {
      long host = Integer.toUnsignedLong(Integer.reverseBytes(in.getInt(4)));
      into.set(0, Endpoint.V4_PREFIX | host, port);
    } else {
      into.set(Long.reverseBytes(in.getLong(8)), Long.reverseBytes(in.getLong(16)), port);
    }
  }

  /** Linux takes a sockaddr_in on a dual-stack UDP socket too. */
  static void writeAddress(ByteBuffer out, int at, Endpoint endpoint) {
    out.putChar(at + 2, Character.reverseBytes((char) endpoint.port()));
    if (endpoint.isV4()) {
      out.putShort(at, AF_INET).putInt(at + 4, Integer.reverseBytes((int) endpoint.low()));
    } else {
      out.putShort(at, AF_INET6).putInt(at + 4, 0);
      out.putLong(at + 8, Long.reverseBytes(endpoint.high()));
      out.putLong(at + 16, Long.reverseBytes(endpoint.low()));
    }
  }
}
