package org.tenfour.container.engine;

import gov.nist.javax.sip.EventScanner;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.MessageProcessorFactory;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import javax.sip.PeerUnavailableException;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;

/** The JAIN SIP stack, with its tables open to the metrics. */
final class Stack extends SipStackImpl {
  Stack() throws IOException, PeerUnavailableException {
    super(properties());
  }

  private static Properties properties() throws IOException {
    Properties properties = new Properties();
    try (InputStream in = Stack.class.getResourceAsStream("/sip-stack.properties")) {
      properties.load(in);
    }
    return properties;
  }

  /** The stack tells its event thread to stop, but never wakes it. */
  @Override
  public void stop() {
    super.stop();
    Logger.getLogger(EventScanner.class).setLevel(Level.OFF); // it logs the waking as an error
    Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("EventScannerThread"))
        .forEach(Thread::interrupt);
  }

  void use(MessageProcessorFactory transport) {
    messageProcessorFactory = transport;
  }

  void measure(MeterRegistry meters) {
    Gauge.builder("tenfour.sip.dialogs", () -> dialogTable.size() + earlyDialogTable.size())
        .description("Dialogs in the SIP stack. One that has ended stays for up to 32 s")
        .register(meters);
    Gauge.builder(
            "tenfour.sip.transactions",
            () -> getClientTransactionTableSize() + getServerTransactionTableSize())
        .description("Transactions in the SIP stack. One that has ended stays for up to 40 s")
        .register(meters);
  }
}
