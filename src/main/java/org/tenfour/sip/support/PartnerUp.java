package org.tenfour.sip.support;

/**
 * A CDI event, fired on a worker: a partner is seen for the first time, is back, or has restarted.
 *
 * @param restarted whether it is known to have lost its dialogs
 */
public record PartnerUp(String domain, boolean restarted) {}
