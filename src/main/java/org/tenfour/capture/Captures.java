package org.tenfour.capture;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;

/** Opens captures. */
public final class Captures {
  private Captures() {}

  /** Writes to a pcap file, replacing what it held; or records nothing when there is none. */
  public static OpenCapture open(Optional<Path> file) throws IOException {
    if (file.isEmpty()) {
      return new Disabled();
    }
    try {
      return PcapCapture.start(create(file.get()));
    } catch (IOException e) {
      throw new IOException("cannot write the capture file " + file.get() + ": " + e, e);
    }
  }

  /** A capture holds voice and the clear text of TLS, so only its owner may read it. */
  private static OutputStream create(Path file) throws IOException {
    if (!file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return Files.newOutputStream(file);
    }
    Set<PosixFilePermission> ownerOnly = PosixFilePermissions.fromString("rw-------");
    if (Files.isRegularFile(file)) {
      Files.setPosixFilePermissions(file, ownerOnly);
    }
    return Channels.newOutputStream(
        Files.newByteChannel(
            file,
            Set.of(CREATE, WRITE, TRUNCATE_EXISTING),
            PosixFilePermissions.asFileAttribute(ownerOnly)));
  }

  private static final class Disabled implements OpenCapture {
    @Override
    public boolean enabled() {
      return false;
    }

    @Override
    public void datagram(InetSocketAddress from, InetSocketAddress to, ByteBuffer payload) {}

    @Override
    public void segment(InetSocketAddress from, InetSocketAddress to, ByteBuffer payload) {}

    @Override
    public void closed(InetSocketAddress one, InetSocketAddress other) {}

    @Override
    public long dropped() {
      return 0;
    }

    @Override
    public void close() {}
  }
}
