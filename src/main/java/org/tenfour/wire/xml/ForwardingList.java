package org.tenfour.wire.xml;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;

/** How a private call has been forwarded so far: the mcpttIdListType of TS 24.379 F.1. */
public record ForwardingList(List<Entry> entries) {
  public static final ForwardingList EMPTY = new ForwardingList(List.of());

  private static final List<McpttParam<?>> DETAILS =
      List.of(
          McpttParam.FORWARDING_SEQUENCE,
          McpttParam.FORWARDING_REASON,
          McpttParam.FORWARDED_BY,
          McpttParam.FORWARDED_BY_ALIAS,
          McpttParam.FORWARDING_TARGET_ORIG,
          McpttParam.FORWARDING_TARGET_IS_ALIAS,
          McpttParam.FORWARDING_TARGET);

  /** One forwarding of a user's call, with those elements of its request that describe it. */
  public record Entry(McpttId user, McpttInfo details) {
    public Entry {
      details = details.only(DETAILS);
    }
  }

  public ForwardingList {
    entries = List.copyOf(entries);
  }

  /** The length of a list that may be absent. */
  public static int count(McpttInfo info, McpttParam<ForwardingList> list) {
    return info.get(list).orElse(EMPTY).entries().size();
  }

  /**
   * The elements that mark the call which a forwarding request asks for (TS 24.379 11.1.1.2.1.1).
   *
   * @param earlier of the INVITE that is being forwarded
   */
  public static McpttInfo after(McpttInfo earlier, McpttId caller, McpttInfo request) {
    int before =
        count(earlier, McpttParam.IMMEDIATE_FORWARDINGS)
            + count(earlier, McpttParam.OTHER_FORWARDINGS);
    String number = Integer.toString(before + 1);
    McpttParam<ForwardingList> list =
        request.get(McpttParam.FORWARDING_REASON).orElse("").equals("immediate")
            ? McpttParam.IMMEDIATE_FORWARDINGS
            : McpttParam.OTHER_FORWARDINGS;
    List<Entry> entries = new ArrayList<>(earlier.get(list).orElse(EMPTY).entries());
    entries.add(new Entry(caller, request.with(McpttParam.FORWARDING_SEQUENCE, number)));
    return earlier
        .only(List.of(McpttParam.IMMEDIATE_FORWARDINGS, McpttParam.OTHER_FORWARDINGS))
        .with(list, new ForwardingList(entries))
        .with(McpttParam.FORWARDING_SEQUENCE, number)
        .with(McpttParam.CALL_FORWARDING_IND, true);
  }

  static Optional<ForwardingList> read(XmlElement list) {
    List<Entry> entries = list.children("entry").map(ForwardingList::entry).toList();
    return entries.isEmpty() ? Optional.empty() : Optional.of(new ForwardingList(entries));
  }

  List<XmlElement> elements() {
    return entries.stream()
        .map(
            entry ->
                XmlElement.of(
                    "entry",
                    XmlElement.of("uri-entry", entry.user().uri()),
                    XmlElement.of(
                        "anyExt",
                        DETAILS.stream()
                            .flatMap(
                                param -> entry.details().get(param).map(param::element).stream())
                            .toList())))
        .toList();
  }

  private static Entry entry(XmlElement entry) {
    McpttInfo details = McpttInfo.EMPTY;
    for (McpttParam<?> param : DETAILS) {
      details = with(details, param, entry);
    }
    String user =
        entry
            .textOf("uri-entry")
            .orElseThrow(() -> new MalformedException("a forwarding list entry has no uri-entry"));
    return new Entry(new McpttId(user), details);
  }

  private static <T> McpttInfo with(McpttInfo details, McpttParam<T> param, XmlElement entry) {
    return entry
        .descendants(param.toString())
        .findFirst()
        .flatMap(param::parse)
        .map(value -> details.with(param, value))
        .orElse(details);
  }
}
