package org.tenfour.directory;

import java.util.Locale;

/** What a user may do, by the names of TS 24.484 8.3.2. */
public enum Permission {
  /** Ours: TS 24.379 10.1.1.3.1.1 leaves this one to local policy. */
  PREARRANGED_GROUP_CALL(true),
  EMERGENCY_GROUP_CALL(true),
  IMMINENT_PERIL_CALL(true),
  REQUEST_AFFILIATED_GROUPS(false),
  REQUEST_TO_AFFILIATE_OTHER_USERS(false);

  private final boolean byDefault;

  Permission(boolean byDefault) {
    this.byDefault = byDefault;
  }

  public boolean byDefault() {
    return byDefault;
  }

  /** As in the user profile and the REST API, for instance allow-emergency-group-call. */
  public String key() {
    return "allow-" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
