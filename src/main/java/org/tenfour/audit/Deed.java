package org.tenfour.audit;

/**
 * What goes into the audit log.
 *
 * @param actor an MCPTT ID, or {@link #ADMINISTRATOR} or {@link #SERVER}
 * @param action a fixed name, such as ambient-listening.remote-init
 * @param subject whom or what it was done to; empty when the request did not say
 */
public record Deed(String actor, String action, String subject, Outcome outcome, String detail) {
  public static final String ADMINISTRATOR = "admin";
  public static final String SERVER = "server";

  /** Longer text is cut, since some of it comes from the network. */
  static final int MAX_LENGTH = 600;

  /** A deed that is allowed may still fail, which a later entry then says. */
  public enum Outcome {
    ALLOWED,
    REFUSED,
    FAILED,
    DONE
  }

  public Deed {
    actor = fit(actor);
    action = fit(action);
    subject = fit(subject);
    detail = fit(detail);
  }

  /** PostgreSQL refuses a NUL, and no text may keep its deed out of the log. */
  private static String fit(String text) {
    return text.substring(0, Math.min(text.length(), MAX_LENGTH))
        .replaceAll("[\\p{Cc}\\p{Cs}]", " ");
  }
}
