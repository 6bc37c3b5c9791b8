package org.tenfour.refusal;

import java.util.Optional;
import java.util.stream.Stream;

/** The warning texts of TS 24.379 4.4.2, each with the SIP status that its procedure gives. */
public enum Warning {
  TOO_MANY_AFFILIATIONS(102, 486, "too many simultaneous affiliations"),
  MAX_GROUP_CALLS_REACHED(103, 486, "maximum simultaneous MCPTT group calls reached"),
  NO_FOCUS(104, 403, "isfocus not assigned"),
  NO_SUBSCRIPTION_IN_BROADCAST(105, 480, "subscription not allowed in a broadcast group call"),
  MAY_NOT_JOIN_CHAT(106, 403, "user not authorised to join chat group"),
  PRIVATE_NOT_AUTHORISED(107, 403, "user not authorised to make private calls"),
  CHAT_NOT_AUTHORISED(108, 403, "user not authorised to make chat group calls"),
  PREARRANGED_NOT_AUTHORISED(109, 403, "user not authorised to make prearranged group calls"),
  INVITATION_DECLINED(110, 480, "user declined the call invitation"),
  PROCEEDED_WITHOUT_REQUIRED(111, 200, "group call proceeded without all required group members"),
  ABANDONED_WITHOUT_REQUIRED(
      112, 480, "group call abandoned due to required group members not part of the group session"),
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
  MAX_PRIVATE_CALLS_REACHED(124, 486, "maximum number of private calls reached"),
  AUTOMATIC_NOT_AUTHORISED(
      125, 403, "user not authorised to make private call with automatic commencement"),
  MANUAL_NOT_AUTHORISED(
      126, 403, "user not authorised to make private call with manual commencement"),
  MAY_NOT_BE_CALLED(127, 403, "user not authorised to be called in private call"),
  FOCUS_ALREADY_ASSIGNED(128, 403, "isfocus already assigned"),
  MIKEY_AUTHENTICATION_FAILED(136, 488, "authentication of the MIKEY-SAKKE I_MESSAGE failed"),
  NO_SUCH_CALL(137, 404, "the indicated group call does not exist"),
  CONFERENCE_NOT_ALLOWED(138, 403, "subscription of conference events not allowed"),
  CANNOT_DECRYPT(140, 403, "unable to decrypt XML content"),
  USER_UNKNOWN(141, 404, "user unknown to the participating function"),
  NO_CONTROLLING_FUNCTION(142, 404, "unable to determine the controlling function"),
  MAY_NOT_FORCE_AUTO_ANSWER(143, 403, "not authorised to force auto answer"),
  MAY_NOT_CALL_THIS_USER(144, 403, "user not authorised to call this particular user"),
  NO_CALLED_PARTY(145, 403, "unable to determine called party"),
  NO_SERVICE_SETTINGS(
      146, 480, "T-PF unable to determine the service settings for the called user"),
  AUTHORISED_FOR_TEMPORARY_GROUP(147, 200, "user is authorized to initiate a temporary group call"),
  GROUP_IS_REGROUPED(148, 403, "group is regrouped"),
  INFO_PENDING(149, 200, "SIP INFO request pending"),
  INVALID_COMBINATION(150, 403, "invalid combinations of data received in MIME body"),
  CALL_BACK_NOT_AUTHORISED(
      151, 403, "user not authorised to make a private call call-back request"),
  CALL_BACK_CANCEL_NOT_AUTHORISED(
      152, 403, "user not authorised to make a private call call-back cancel request"),
  MAY_NOT_CALL_ANY_OF_THEM(
      153,
      403,
      "user not authorised to call any of the users requested in the first-to-answer call"),
  AMBIENT_LISTENING_NOT_AUTHORISED(154, 403, "user not authorised to make ambient listening call"),
  FIRST_TO_ANSWER_NOT_AUTHORISED(
      156, 403, "user not authorised to originate a first-to-answer call"),
  REMOTE_GROUP_CALL_NOT_AUTHORISED(
      157, 403, "user not authorised to request a remotely initiated group call"),
  REMOTE_PRIVATE_CALL_NOT_AUTHORISED(
      158, 403, "user not authorised to request a remotely initiated private call"),
  MAY_NOT_BE_CALLED_BY_THIS_USER(
      159, 403, "user not authorised to be called by this originating user"),
  NO_CALL_ON_PRECONFIGURED(167, 403, "call is not allowed on the preconfigured group"),
  NO_ALERT_ON_PRECONFIGURED(168, 403, "alert is not allowed on the preconfigured group"),
  TRANSFER_NOT_AUTHORISED(170, 403, "user not authorised to make a private call transfer request"),
  ALIAS_MAY_NOT_CALL(
      171, 403, "functional alias not allowed to call this particular functional alias"),
  ALIAS_MAY_NOT_BE_CALLED(
      172, 403, "functional alias not allowed to be called from this functional alias"),
  FORWARDING_NOT_AUTHORISED(
      173, 403, "user not authorised to make a private call forwarding request"),
  TOO_MANY_FORWARDINGS(174, 403, "maximum number of allowed forwardings exceeded"),
  CALL_FORWARDED(175, 480, "call is forwarded"),
  ALIAS_CHANGE_NOT_AUTHORISED(
      201, 403, "user not authorized to change the functional alias status"),
  LMR_ENCRYPTION_NOT_PERMITTED(300, 488, "LMR end-to-end encryption not permitted"),
  LMR_ENCRYPTION_REQUIRED(301, 488, "LMR end-to-end encryption required"),
  LMR_CODEC_REQUIRED(302, 488, "LMR codec required");

  private final int code;
  private final int status;
  private final String words;

  Warning(int code, int status, String words) {
    this.code = code;
    this.status = status;
    this.words = words;
  }

  /** By its number alone, since the words vary between releases. */
  public static Optional<Warning> in(String text) {
    return Stream.of(values()).filter(one -> (text + " ").startsWith(one.code + " ")).findFirst();
  }

  /** What stands between the quotes of the Warning header. */
  public String text() {
    return code + " " + words;
  }

  public Refusal refusal() {
    return new Refusal(status, text());
  }
}
