package org.tenfour.wire.xml;

import java.util.Optional;
import java.util.stream.Stream;

/** The services on private calls that are a MESSAGE and its response (TS 24.379 6.3.1.3). */
public enum CallService {
  CALL_BACK("private-call-call-back"),
  CALL_BACK_CANCEL("private-call-call-back-cancel"),
  REMOTE_CALL("remotely-initiated-private-call"),
  TRANSFER("transfer-private-call"),
  FORWARDING("forward-private-call");

  /** 11.1.9.2.2 spells it so, and the schema does not. */
  private static final String FORWARDING_RESPONSE = "forwarding-private-call-response";

  private final String stem;

  CallService(String stem) {
    this.stem = stem;
  }

  public static Optional<CallService> requestedBy(McpttInfo info) {
    return named(info.get(McpttParam.REQUEST_TYPE), "-request");
  }

  public static Optional<CallService> answeredBy(McpttInfo info) {
    Optional<String> type = info.get(McpttParam.RESPONSE_TYPE);
    return type.equals(Optional.of(FORWARDING_RESPONSE))
        ? Optional.of(FORWARDING)
        : named(type, "-response");
  }

  /** Whether it is a request or a response of any of them. */
  public static boolean concerns(McpttInfo info) {
    return requestedBy(info).isPresent() || answeredBy(info).isPresent();
  }

  public McpttInfo request() {
    return McpttInfo.EMPTY.with(McpttParam.REQUEST_TYPE, stem + "-request");
  }

  public McpttInfo response() {
    return McpttInfo.EMPTY.with(McpttParam.RESPONSE_TYPE, stem + "-response");
  }

  /** The element that says success or fail. The response to a call-back is only a receipt. */
  public Optional<McpttParam<String>> outcome() {
    return switch (this) {
      case CALL_BACK, CALL_BACK_CANCEL -> Optional.empty();
      case REMOTE_CALL -> Optional.of(McpttParam.REMOTE_CALL_OUTCOME);
      case TRANSFER -> Optional.of(McpttParam.TRANSFER_OUTCOME);
      case FORWARDING -> Optional.of(McpttParam.FORWARDING_OUTCOME);
    };
  }

  private static Optional<CallService> named(Optional<String> type, String suffix) {
    return type.flatMap(
        text -> Stream.of(values()).filter(one -> text.equals(one.stem + suffix)).findFirst());
  }
}
