package org.tenfour.cli.radio;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Narrowband;
import org.tenfour.radio.link.Origin;

/** A radio on one talkgroup. Each method blocks until it is done, or throws a ClientException. */
public final class Radio implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(40);

  /** A link or a call that ends takes with it the last frames, which the server is still pacing. */
  private static final Duration LINGER = Duration.ofMillis(300);

  private final Uplink uplink;
  private final Receiver receiver;
  private volatile long quietAt = System.nanoTime();

  private Radio(Uplink uplink, Receiver receiver) {
    this.uplink = uplink;
    this.receiver = receiver;
  }

  public static Radio onWebSocket(
      URI url, String token, Optional<SSLContext> tls, Origin self, Receiver receiver)
      throws InterruptedException {
    return new Radio(new WebSocketUplink(self, receiver).connect(url, token, tls), receiver);
  }

  static Radio onUsrp(
      InetSocketAddress own, InetSocketAddress server, Origin self, Receiver receiver) {
    return new Radio(UsrpUplink.open(own, server, self, receiver), receiver);
  }

  public Receiver receiver() {
    return receiver;
  }

  /** Keys, sends speech of 16 kHz at 8 kHz and at its own pace, and unkeys. */
  public void say(short[] wide) throws InterruptedException {
    Narrowband filter = new Narrowband(0);
    List<short[]> frames = new ArrayList<>();
    for (int at = 0; at < wide.length; at += AmrWb.FRAME_SAMPLES) {
      frames.add(filter.narrow(Arrays.copyOfRange(wide, at, at + AmrWb.FRAME_SAMPLES)));
    }
    try {
      uplink.key();
      long due = System.nanoTime();
      for (short[] frame : frames) {
        uplink.speech(frame);
        due += TimeUnit.MILLISECONDS.toNanos(AmrWb.FRAME_MILLIS);
        receiver.listen(Duration.ofNanos(due - System.nanoTime()));
      }
    } finally {
      uplink.unkey();
      quietAt = System.nanoTime() + LINGER.toNanos();
    }
  }

  void ask(ObjectNode event) throws InterruptedException {
    if (event.path("event").asText().equals("private-hang-up")) {
      TimeUnit.NANOSECONDS.sleep(quietAt - System.nanoTime());
    }
    uplink.ask(event);
  }

  @Override
  public void close() {
    try {
      TimeUnit.NANOSECONDS.sleep(quietAt - System.nanoTime());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    uplink.close();
  }
}
