package org.tenfour.cli.bench;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tenfour.audio.AmrWb;
import org.tenfour.client.Call;
import org.tenfour.client.ClientEvent;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.McpttClient;
import org.tenfour.wire.id.GroupId;

/** Our own client, in one call at a time. It has no playout buffer. */
final class Handset implements AutoCloseable {
  final Ear ear = new Ear(AmrWb.SAMPLE_RATE);
  private final ClientOptions options;
  private final McpttClient client;
  private volatile @Nullable Call call;
  private volatile boolean floorIsHeld;

  Handset(ClientOptions options) {
    this.options = options;
    client = new McpttClient(options, this::note);
  }

  void join(String... groups) throws InterruptedException {
    Patience.await("registration", client.register());
    Patience.await(
        "affiliation",
        client.affiliate(Arrays.stream(groups).map(options::group).toArray(GroupId[]::new)));
  }

  Mouth talkingTo(String group) {
    return marks -> {
      short[] speech = marks.wide();
      Call current = call;
      long pressed = System.nanoTime();
      Call used = current == null ? client.callAndPress(options.group(group)) : current;
      return Patience.await(
          "a handset's burst",
          used.press(0)
              .thenCompose(
                  granted -> {
                    Mouth.Spoken spoken = new Mouth.Spoken(pressed, System.nanoTime());
                    return used.send(speech)
                        .thenCompose(sent -> used.release())
                        .thenApply(released -> spoken);
                  }));
    };
  }

  boolean floorIsHeld() {
    return floorIsHeld;
  }

  void hangUp() throws InterruptedException {
    Call current = call;
    if (current != null) {
      Patience.await("hanging up", current.hangUp());
    }
    Patience.until("a handset to leave its call", () -> call == null);
  }

  @Override
  public void close() {
    client.close();
  }

  private void note(ClientEvent event) {
    if (event instanceof ClientEvent.Speech speech) {
      ear.hear(speech.samples());
    } else if (event instanceof ClientEvent.CallEstablished established) {
      call = established.call();
    } else if (event instanceof ClientEvent.FloorTaken
        || event instanceof ClientEvent.FloorGranted) {
      floorIsHeld = true;
    } else if (event instanceof ClientEvent.FloorIdle) {
      floorIsHeld = false;
    } else if (event instanceof ClientEvent.CallEnded) {
      call = null;
      floorIsHeld = false;
    }
  }
}
