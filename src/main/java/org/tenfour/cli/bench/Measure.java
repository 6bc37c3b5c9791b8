package org.tenfour.cli.bench;

import java.io.IOException;
import java.io.PrintWriter;

/** One benchmark. It makes its own users and groups, and prints its progress and its table. */
interface Measure {
  /** As on the command line. */
  String name();

  void run(BenchServer server, int rounds, PrintWriter out)
      throws IOException, InterruptedException;
}
