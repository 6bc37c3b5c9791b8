package org.tenfour.directory;

import java.util.Locale;

/** What a user may do, by the names of TS 24.484 8.3.2. */
public enum Permission {
  /** Ours: TS 24.379 10.1.1.3.1.1 leaves this one to local policy. */
  PREARRANGED_GROUP_CALL(true),
  /** Ours too, for 10.1.2.3.1.1. */
  CHAT_GROUP_CALL(true),

  // Private calls
  PRIVATE_CALL(true),
  PRIVATE_CALL_TO_ANY_USER(true),
  TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER(true),
  PRIVATE_CALL_PARTICIPATION(true),
  PRIVATE_CALL_MEDIA_PROTECTION(true),
  PRIVATE_CALL_FLOOR_CONTROL_PROTECTION(true),
  MANUAL_COMMENCEMENT(true),
  AUTOMATIC_COMMENCEMENT(true),
  FORCE_AUTO_ANSWER(false),
  FAILURE_RESTRICTION(false),
  QUERY_AVAILABILITY_FOR_PRIVATE_CALLS(true),
  REQUEST_FIRST_TO_ANSWER_CALL(true),
  REQUEST_PRIVATE_CALL_CALL_BACK(true),
  CANCEL_PRIVATE_CALL_CALL_BACK(true),

  // Emergencies and alerts
  EMERGENCY_GROUP_CALL(true),
  EMERGENCY_PRIVATE_CALL(true),
  IMMINENT_PERIL_CALL(true),
  IMMINENT_PERIL_CHANGE(true),
  ACTIVATE_EMERGENCY_ALERT(true),
  CANCEL_EMERGENCY_ALERT(true),
  CANCEL_IMMINENT_PERIL(true),
  CANCEL_PRIVATE_EMERGENCY_CALL(true),
  /** Ends a group's emergency, whoever raised it. */
  CANCEL_GROUP_EMERGENCY(false),

  // Ambient listening, remote initiation, transfer and forwarding
  REQUEST_LOCALLY_INITIATED_AMBIENT_LISTENING(false),
  REQUEST_REMOTE_INITIATED_AMBIENT_LISTENING(false),
  REQUEST_REMOTE_INIT_GROUP_CALL(false),
  REQUEST_REMOTE_INIT_PRIVATE_CALL(false),
  CALL_TRANSFER(false),
  CALL_TRANSFER_TO_ANY_USER(false),
  CALL_FORWARD_MANUAL_INPUT(false),
  CALL_FWD_MANUAL_ANY(false),

  // The floor
  OVERRIDE_OF_TRANSMISSION(true),
  TRANSMIT_DURING_OVERRIDE(false),
  LISTEN_BOTH_OVERRIDING_AND_OVERRIDDEN(false),
  REVOKE_TRANSMIT(false),
  LOCATION_INFO_WHEN_TALKING(true),

  // Off-network use
  OFFNETWORK(true),
  MANUAL_OFF_NETWORK_SWITCH(true),
  OFF_NETWORK_GROUP_CALL_CHANGE_TO_EMERGENCY(true),

  // Knowledge of, and power over, other users and groups
  PRESENCE_STATUS(true),
  REQUEST_PRESENCE(false),
  REQUEST_AFFILIATED_GROUPS(false),
  REQUEST_TO_AFFILIATE_OTHER_USERS(false),
  RECOMMEND_TO_AFFILIATE_OTHER_USERS(false),
  QUERY_FUNCTIONAL_ALIAS_OTHER_USER(false),
  TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER(false),
  CREATE_DELETE_USER_ALIAS(false),
  CREATE_GROUP_BROADCAST_GROUP(false),
  CREATE_USER_BROADCAST_GROUP(false),
  REGROUP(false),
  ENABLE_DISABLE_USER(false),
  ENABLE_DISABLE_UE(false);

  private final boolean byDefault;

  Permission(boolean byDefault) {
    this.byDefault = byDefault;
  }

  public boolean byDefault() {
    return byDefault;
  }

  /** As in the user profile and the REST API, for instance allow-emergency-group-call. */
  public String key() {
    return this == ENABLE_DISABLE_UE
        ? "allow-enable-disable-UE"
        : "allow-" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
