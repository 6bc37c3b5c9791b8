package org.tenfour.floor;

import java.util.List;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorLocation;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.id.AliasId;

/** The lists of a multi-talker Floor Taken (TS 24.380 8.2.9), all in the same order. */
final class TalkerLists {
  private TalkerLists() {}

  /** A list is left out unless it is whole, and all are if the names do not fit. */
  static FloorMessage addTo(FloorMessage taken, List<Request> talkers) {
    List<String> names = talkers.stream().map(Request::shownName).toList();
    if (!fit(names)) {
      return taken;
    }
    FloorMessage listed = taken.with(FloorField.GRANTED_USERS, names);
    List<String> aliases =
        talkers.stream().map(one -> one.alias().map(AliasId::uri).orElse("")).toList();
    if (fit(aliases) && !aliases.stream().allMatch(String::isEmpty)) {
      listed = listed.with(FloorField.FUNCTIONAL_ALIASES, aliases);
    }
    List<FloorLocation> places = talkers.stream().map(TalkerLists::place).toList();
    int octets = 1 + places.stream().mapToInt(place -> 1 + place.hex().length() / 2).sum();
    if (octets <= FloorField.MAX_LENGTH && !places.stream().allMatch(FloorLocation.NONE::equals)) {
      listed = listed.with(FloorField.LOCATIONS, places);
    }
    // Names that fit leave room for their SSRCs. Last, as readers disagree on this field's layout.
    List<Integer> ssrcs =
        talkers.stream().flatMap(one -> one.from().ssrc().stream().boxed()).toList();
    return ssrcs.size() == names.size() ? listed.with(FloorField.SSRCS, ssrcs) : listed;
  }

  private static FloorLocation place(Request talker) {
    return talker.location().filter(FloorLocation::isListable).orElse(FloorLocation.NONE);
  }

  private static boolean fit(List<String> uris) {
    return 1 + uris.stream().mapToInt(uri -> 1 + uri.length()).sum() <= FloorField.MAX_LENGTH;
  }
}
