package org.tenfour.cli.client;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Mixer;
import org.tenfour.audio.WavWriter;
import org.tenfour.client.ClientEvent;

/**
 * Writes the bursts that a client hears to a WAV file, one after another with a short pause.
 * Talkers who overlap in one call are mixed. It has its own thread, so that a slow disk holds up no
 * client.
 */
public final class Recorder implements Consumer<ClientEvent>, AutoCloseable {
  private static final short[] PAUSE = new short[15 * AmrWb.FRAME_SAMPLES];

  /** A stretch of one call in which somebody talks all the time. */
  private static final class Burst {
    final Object call;
    final List<short[]> unwritten = new ArrayList<>();
    final Mixer mixer = new Mixer(unwritten::add);
    boolean ended;

    Burst(Object call) {
      this.call = call;
    }

    void end(int source) {
      mixer.end(source);
      ended = mixer.isSilent();
      if (ended) {
        unwritten.add(PAUSE);
      }
    }
  }

  private final Path path;
  private final WavWriter file;
  private final ExecutorService thread = Executors.newSingleThreadExecutor();

  /** A burst in a second call waits its turn here, or the two would be shuffled together. */
  private final Deque<Burst> bursts = new ArrayDeque<>();

  private @Nullable IOException failure;

  public Recorder(Path path) throws IOException {
    this.path = path;
    this.file = new WavWriter(path);
  }

  @Override
  public void accept(ClientEvent event) {
    if (event instanceof ClientEvent.SpeechStarted started) {
      begin(started.call(), started.source());
    } else if (event instanceof ClientEvent.Speech speech) {
      add(speech.call(), speech.source(), speech.samples());
    } else if (event instanceof ClientEvent.SpeechEnded ended) {
      end(ended.call(), ended.source());
    }
  }

  /** The call is any object that tells one from another, and the source one of its talkers. */
  public void begin(Object call, int source) {
    record(
        () -> {
          Burst burst = open(call).orElseGet(() -> new Burst(call));
          if (burst.mixer.isSilent()) {
            bursts.add(burst);
          }
          burst.mixer.begin(source);
        });
  }

  public void add(Object call, int source, short[] samples) {
    record(() -> open(call).ifPresent(burst -> burst.mixer.add(source, samples)));
  }

  public void end(Object call, int source) {
    record(() -> open(call).ifPresent(burst -> burst.end(source)));
  }

  @Override
  public void close() throws IOException {
    finish();
  }

  /** Writes what is left, and closes the file. Throws if any write has failed. */
  public synchronized void finish() throws IOException {
    if (!thread.isShutdown()) {
      thread.execute(this::writeTheRest);
      CompletableFuture.runAsync(thread::shutdown, thread).join();
      file.close();
      if (failure != null) {
        throw new IOException("cannot write " + path + ": " + failure.getMessage(), failure);
      }
    }
  }

  private void record(Runnable change) {
    thread.execute(
        () -> {
          change.run();
          writeWhatIsDue();
        });
  }

  private void writeWhatIsDue() {
    while (!bursts.isEmpty()) {
      Burst first = bursts.getFirst();
      first.unwritten.forEach(this::write);
      first.unwritten.clear();
      if (!first.ended) {
        return;
      }
      bursts.removeFirst();
    }
  }

  private void writeTheRest() {
    for (Burst burst : bursts) {
      burst.mixer.flush();
      burst.unwritten.forEach(this::write);
    }
  }

  private Optional<Burst> open(Object call) {
    return bursts.stream().filter(burst -> !burst.ended && burst.call.equals(call)).findFirst();
  }

  private void write(short[] samples) {
    try {
      if (failure == null) {
        file.write(samples);
      }
    } catch (IOException e) {
      failure = e;
    }
  }
}
