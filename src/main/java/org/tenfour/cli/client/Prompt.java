package org.tenfour.cli.client;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.tenfour.client.ClientException;

/** Prints events, and reads steps from standard input. */
public final class Prompt implements AutoCloseable {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS ");

  private final PrintWriter out;

  /** A stalled terminal must not stall the thread that has an event. */
  private final ExecutorService printing =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          new ThreadPoolExecutor.DiscardPolicy());

  /** Runs the steps of one line. */
  public interface Steps {
    void run(String line) throws InterruptedException;
  }

  public Prompt(PrintWriter out) {
    this.out = out;
  }

  /** At a terminal a mistake is reported and the user goes on. From a pipe it ends the run. */
  public void converse(String help, Steps steps) throws IOException, InterruptedException {
    boolean terminal = Terminal.find().isPresent();
    if (terminal) {
      print("Type steps, or 'help'. Ctrl-D leaves.");
    }
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset()));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      try {
        if (line.strip().equals("help")) {
          print(help.replace("%n", "\n").strip());
        } else {
          steps.run(line);
        }
      } catch (ClientException | IllegalArgumentException e) {
        if (!terminal) {
          throw e;
        }
        print("failed: " + String.valueOf(e.getMessage()).replaceAll("\\p{Cc}", " "));
      }
    }
  }

  public void event(String line) {
    print(TIME.format(LocalTime.now(ZoneId.systemDefault())) + line);
  }

  /** Returns when all has been printed. */
  @Override
  public void close() {
    CompletableFuture.runAsync(printing::shutdown, printing).join();
  }

  private void print(String line) {
    printing.execute(
        () -> {
          out.println(line);
          out.flush();
        });
  }
}
