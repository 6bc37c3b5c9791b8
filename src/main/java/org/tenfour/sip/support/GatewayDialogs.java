package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/** Opens dialogs with radio gateways, which are known by their host. */
@Singleton
public final class GatewayDialogs {
  private final Dialogs shared;

  @Inject
  GatewayDialogs(Dialogs shared) {
    this.shared = shared;
  }

  /**
   * Whether the request came from that host, and not from a client, a partner or a core that shares
   * it.
   */
  public boolean isFrom(SipServletRequest request, InetAddress host) {
    Flow arrival = shared.flows.of(request);
    return arrival.remote().getAddress().equals(host)
        && !Headers.asksForMcptt(request)
        && !Headers.asksForIcsi(request)
        && shared.registrar.bindings(arrival).isEmpty()
        && !(shared.cores.covers(arrival.remote()) && Hops.isRelayed(request));
  }

  /** A dialog that the server will start. */
  public Dialog open(Transport transport, InetSocketAddress gateway) {
    Flow dialled = shared.flows.to(transport, gateway);
    return new Dialog(shared, shared.factory.createApplicationSession(), new End(dialled, dialled));
  }

  /**
   * The dialog that a gateway's request forms. When its connection is gone, the configured address
   * is dialled.
   */
  public Dialog accept(SipServletRequest request, Transport transport, InetSocketAddress gateway) {
    Dialog dialog =
        new Dialog(
            shared,
            request.getApplicationSession(),
            new End(shared.flows.of(request), shared.flows.to(transport, gateway)));
    dialog.use(request.getSession());
    return dialog;
  }

  /** Gives up a dialled connection that may be open at this end only. */
  public void distrust(Dialog dialog) {
    shared.flows.hangUp(dialog.flow(), "a radio gateway did not answer");
  }

  private final class End implements FarEnd {
    private final Flow configured;
    private Flow flow;

    End(Flow first, Flow configured) {
      flow = first;
      this.configured = configured;
    }

    @Override
    public Flow flow() {
      return flow;
    }

    @Override
    public void follow() {
      if (!shared.flows.isOpen(flow)) {
        flow = configured;
      }
    }

    @Override
    public void authenticate(SipServletRequest request) {
      if (!isFrom(request, configured.remote().getAddress())) {
        throw new Refusal(403, "the dialog is with a radio gateway").exception();
      }
    }

    @Override
    public String addressee(String requestUri) {
      return requestUri;
    }
  }
}
