package org.tenfour.sip.message;

import java.util.concurrent.CompletionStage;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.sip.support.Sender;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;

/**
 * One kind of MESSAGE from a client. Every bean of this type is asked, and at most one may agree.
 */
public interface MessageProcedure {
  /** An authenticated MESSAGE. Its info is empty when it has no such body. */
  record Received(SipServletRequest request, Sender sender, McpttInfo info, Body body) {}

  boolean handles(Received message);

  /**
   * Refuses by throwing, or by failing the stage.
   *
   * @return completes when the 200 may be sent, with what is to be done once it has been
   */
  CompletionStage<Runnable> receive(Received message);
}
