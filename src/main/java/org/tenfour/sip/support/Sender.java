package org.tenfour.sip.support;

import org.jspecify.annotations.Nullable;
import org.tenfour.directory.User;
import org.tenfour.registration.Binding;
import org.tenfour.wire.sip.Flow;

/**
 * The registered user who is proven to have sent a request.
 *
 * @param binding null when the request came on another flow, and passed a challenge
 */
public record Sender(User user, Flow flow, @Nullable Binding binding) {}
