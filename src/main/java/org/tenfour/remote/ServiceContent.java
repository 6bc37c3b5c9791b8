package org.tenfour.remote;

import java.util.List;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * What a service's request or response may carry. It is made afresh, so that a sender cannot pass
 * on indications that the server has not checked.
 */
final class ServiceContent {
  private static final String REPLACES =
      "[\\p{Graph}&&[^;]]{1,256}( ?; ?[\\w.!%*+`'~=-]{1,256}){2,8}";

  private ServiceContent() {}

  static McpttInfo request(CallService service, McpttId sender, McpttInfo info) {
    List<McpttParam<?>> kept =
        switch (service) {
          case CALL_BACK -> {
            check(info, McpttParam.CALL_BACK_URGENCY, "low|normal|high", "low, normal or high");
            check(
                info,
                McpttParam.TIME_OF_REQUEST,
                "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?(Z|[+-]\\d\\d:\\d\\d)?",
                "a date and time");
            yield List.of(McpttParam.CALL_BACK_URGENCY, McpttParam.TIME_OF_REQUEST);
          }
          case CALL_BACK_CANCEL -> List.of();
          case REMOTE_CALL -> {
            requireCalled(info, McpttParam.CALLED_PARTY_ID);
            check(
                info,
                McpttParam.RIC_PRIORITY,
                "[\\w-]{1,32}\\.[\\w-]{1,32}",
                "a Resource-Priority value");
            check(
                info,
                McpttParam.RIC_COMMENCEMENT,
                "(force-auto|auto|manual)-mode",
                "force-auto-mode, auto-mode or manual-mode");
            yield List.of(
                McpttParam.CALLED_PARTY_ID,
                McpttParam.NOTIFY_REMOTE_USER,
                McpttParam.RIC_PRIORITY,
                McpttParam.RIC_COMMENCEMENT);
          }
          case TRANSFER -> {
            requireCalled(info, McpttParam.CALLED_PARTY_ID);
            check(info, McpttParam.REPLACES, REPLACES, "the value of a Replaces header");
            yield List.of(
                McpttParam.CALLED_PARTY_ID,
                McpttParam.CALL_TO_FUNCTIONAL_ALIAS,
                McpttParam.CALLED_FUNCTIONAL_ALIAS,
                McpttParam.REPLACES);
          }
          case FORWARDING -> {
            check(
                info,
                McpttParam.FORWARDING_REASON,
                "immediate|no-answer|manual-input|migrated",
                "a reason for forwarding");
            yield List.of(
                McpttParam.FORWARDING_REASON,
                McpttParam.FORWARDING_TARGET_ORIG,
                McpttParam.FORWARDING_TARGET,
                McpttParam.FORWARDING_TARGET_IS_ALIAS,
                McpttParam.CALL_TO_FUNCTIONAL_ALIAS,
                McpttParam.FORWARDED_BY_ALIAS);
          }
        };
    McpttInfo request =
        service.request().and(info.only(kept)).with(McpttParam.CALLING_USER_ID, sender);
    return service == CallService.FORWARDING
        ? request.with(McpttParam.FORWARDED_BY, sender)
        : request;
  }

  static McpttInfo response(CallService service, McpttId sender, McpttInfo info) {
    McpttInfo response = service.response().with(McpttParam.CALLING_USER_ID, sender);
    return service
        .outcome()
        .map(
            outcome -> {
              if (!info.get(outcome).orElse("").matches("success|fail")) {
                throw new Refusal(400, outcome + " is neither success nor fail").exception();
              }
              return response.and(info.only(List.of(outcome, McpttParam.CALLED_PARTY_ID)));
            })
        .orElse(response);
  }

  static <T> T requireCalled(McpttInfo info, McpttParam<T> called) {
    return info.get(called).orElseThrow(Warning.NO_CALLED_PARTY.refusal()::exception);
  }

  private static void check(
      McpttInfo info, McpttParam<String> param, String form, String expected) {
    if (!info.get(param).stream().allMatch(text -> text.matches(form))) {
      throw new Refusal(400, param + " is not " + expected).exception();
    }
  }
}
