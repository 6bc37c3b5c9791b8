package org.tenfour.refusal;

/** The warning texts of TS 24.379 4.4.2, each with the SIP status that its procedure gives. */
public enum Warning {
  TOO_MANY_AFFILIATIONS(102, 486, "too many simultaneous affiliations"),
  MAX_GROUP_CALLS_REACHED(103, 486, "maximum simultaneous MCPTT group calls reached"),
  PREARRANGED_NOT_AUTHORISED(109, 403, "user not authorised to make prearranged group calls"),
  INVITATION_DECLINED(110, 480, "user declined the call invitation"),
  NO_GROUP_DOCUMENT(113, 404, "group document does not exist"),
  GROUP_DISABLED(115, 403, "group is disabled"),
  NOT_A_MEMBER(116, 403, "user is not part of the MCPTT group"),
  GROUP_IS_PREARRANGED(
      117, 404, "the group identity indicated in the request is a prearranged group"),
  GROUP_IS_CHAT(118, 404, "the group identity indicated in the request is a chat group"),
  MAY_NOT_INITIATE(119, 403, "user is not authorised to initiate the group call"),
  NOT_AFFILIATED(120, 403, "user is not affiliated to this group"),
  MAY_NOT_JOIN(121, 403, "user is not authorised to join the group call"),
  TOO_MANY_PARTICIPANTS(122, 486, "too many participants"),
  SESSION_EXISTS(123, 200, "MCPTT session already exists"),
  CANNOT_DECRYPT(140, 403, "unable to decrypt XML content"),
  USER_UNKNOWN(141, 404, "user unknown to the participating function"),
  NO_CONTROLLING_FUNCTION(142, 404, "unable to determine the controlling function"),
  NO_SERVICE_SETTINGS(
      146, 480, "T-PF unable to determine the service settings for the called user");

  private final int code;
  private final int status;
  private final String words;

  Warning(int code, int status, String words) {
    this.code = code;
    this.status = status;
    this.words = words;
  }

  /** What stands between the quotes of the Warning header. */
  public String text() {
    return code + " " + words;
  }

  public Refusal refusal() {
    return new Refusal(status, text());
  }
}
