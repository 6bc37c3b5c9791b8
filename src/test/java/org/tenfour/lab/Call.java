package org.tenfour.lab;

/** A handset's side of a dialog: a call, or a subscription. */
public final class Call {
  /** The server's INVITE or 200 that formed the dialog. */
  public final Sip fromServer;

  private final Ue ue;
  private final String local;
  private final String remote;
  private int sequence;

  private Call(Ue ue, Sip fromServer, String local, String remote, int sequence) {
    this.ue = ue;
    this.fromServer = fromServer;
    this.local = local;
    this.remote = remote;
    this.sequence = sequence;
  }

  public static Call outgoing(Ue ue, Sip ok) {
    return new Call(ue, ok, ok.header("From"), ok.header("To"), ok.sequence());
  }

  static Call incoming(Ue ue, Sip invite, Sip ok) {
    return new Call(ue, invite, ok.header("To"), invite.header("From"), 0);
  }

  /** The server's Contact: in a call, the MCPTT session identity. */
  public String target() {
    return Sip.find(fromServer.header("Contact"), "<(.*?)>");
  }

  public Sip request(String method) {
    return request(method, ++sequence);
  }

  private Sip request(String method, int number) {
    Sip request =
        ue.request(method)
            .uri(target())
            .set("From", local)
            .set("To", remote)
            .set("Call-ID", fromServer.header("Call-ID"))
            .set("CSeq", number + " " + method);
    fromServer.headers("Record-Route").forEach(route -> request.add("Route", route));
    return request;
  }

  public Sip ackOf(Sip ok) {
    return request("ACK", ok.sequence());
  }

  public void ack(Sip ok) {
    ue.link.send(ackOf(ok));
  }

  public void hangUp() {
    ue.ask(request("BYE"), 200);
  }
}
