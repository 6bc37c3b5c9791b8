package org.tenfour.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CapturesTest {
  private static final InetSocketAddress CLIENT = new InetSocketAddress("127.0.0.2", 40000);
  private static final InetSocketAddress SERVER = new InetSocketAddress("127.0.0.1", 5060);
  private static final InetSocketAddress CLIENT6 = new InetSocketAddress("::1", 40000);
  private static final InetSocketAddress SERVER6 = new InetSocketAddress("::1", 5060);

  @TempDir Path folder;

  @Test
  void wiresharkReassemblesEverythingAndComplainsOfNothing() throws Exception {
    Path file = folder.resolve("a.pcap");
    try (OpenCapture capture = Captures.open(Optional.of(file))) {
      capture.datagram(CLIENT, SERVER, sip("udp4", 1));
      capture.datagram(CLIENT6, SERVER6, sip("udp6", 2));
      capture.datagram(CLIENT, SERVER6, sip("mixed", 2));
      ByteBuffer split = sip("split", 10);
      capture.segment(CLIENT, SERVER, split.slice(0, 70));
      capture.segment(CLIENT6, SERVER6, sip("large", 100_000));
      capture.segment(CLIENT, SERVER, split.position(70));
      capture.segment(SERVER, CLIENT, sip("back", 0));
      capture.closed(SERVER, CLIENT);
      capture.segment(CLIENT, SERVER, sip("again", 3));
      assertThat(split.position()).isEqualTo(70);
    }

    List<String> checksums =
        List.of(
            "-oip.check_checksum:TRUE", "-oudp.check_checksum:TRUE", "-otcp.check_checksum:TRUE");
    String filter = "sip || _ws.malformed || _ws.expert.severity >= warning";
    assertThat(Tshark.rows(file, checksums, filter, "sip.Call-ID", "tcp.stream", "_ws.expert"))
        .containsExactly(
            "udp4||", "udp6||", "mixed||", "large|1|", "split|0|", "back|0|", "again|2|");
  }

  @Test
  void replacesAFileMakesItPrivateAndFlushesWithoutBeingClosed() throws Exception {
    Path file = Files.write(folder.resolve("old.pcap"), new byte[5000]);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    Path fresh = folder.resolve("new.pcap");
    Captures.open(Optional.of(fresh)).close();
    try (OpenCapture capture = Captures.open(Optional.of(file))) {
      capture.datagram(CLIENT, SERVER, ByteBuffer.allocate(10));
      await().until(() -> Files.size(file) == 24 + 16 + 20 + 8 + 10);
    }
    for (Path path : List.of(file, fresh)) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void aStalledDiskCostsPacketsAndBlocksNobody() throws Exception {
    CompletableFuture<Void> disk = new CompletableFuture<>();
    OutputStream stalled =
        new OutputStream() {
          private int written;

          @Override
          public void write(int octet) {
            if (++written > 24) {
              disk.join();
            }
          }
        };
    try (PcapCapture capture = PcapCapture.start(stalled)) {
      for (int i = 0; i < PcapCapture.QUEUE_BYTES / 60_000 + 20; i++) {
        capture.datagram(CLIENT, SERVER, ByteBuffer.allocate(60_000));
      }
      disk.complete(null);
      assertThat(capture.dropped()).isBetween(15L, 25L);
    }
  }

  @Test
  void withoutAFileNothingIsRecordedAndABadFileIsNamed() throws Exception {
    assertThat(Captures.open(Optional.empty()).enabled()).isFalse();
    assertThatThrownBy(() -> Captures.open(Optional.of(folder.resolve("no/such.pcap"))))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("such.pcap");
  }

  private static ByteBuffer sip(String callId, int bodyLength) {
    String text =
        """
        MESSAGE sip:b@x.org SIP/2.0
        Via: SIP/2.0/TCP x.org;branch=z9hG4bK1
        From: <sip:a@x.org>;tag=1
        To: <sip:b@x.org>
        Call-ID: %s
        CSeq: 1 MESSAGE
        Content-Type: text/plain
        Content-Length: %d

        """
            .formatted(callId, bodyLength);
    return ByteBuffer.wrap((text.replace("\n", "\r\n") + "x".repeat(bodyLength)).getBytes(UTF_8));
  }
}
