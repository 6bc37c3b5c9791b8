package org.tenfour.admin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tenfour.admin.Problem.Kind;
import org.tenfour.time.Scheduler;

/** HTTP Basic authentication (RFC 7617) of the user admin. */
@Singleton
public final class Login {
  private static final Pattern BASIC = Pattern.compile("(?i)Basic +([a-z0-9+/]+)=*");
  private static final String USER = "admin:";

  private final AdminPassword password;
  private final LoginThrottle throttle;

  @Inject
  public Login(AdminPassword password, Scheduler scheduler) {
    this.password = password;
    throttle = new LoginThrottle(scheduler);
  }

  /** Returns only for the administrator. May wait for up to two seconds. */
  void require(@Nullable String authorization, String address) {
    Matcher basic = BASIC.matcher(authorization == null ? "" : authorization.strip());
    // No Base64 text leaves a single character over.
    if (!basic.matches() || basic.group(1).length() % 4 == 1) {
      throw challenge("log in as admin with HTTP Basic authentication");
    }
    throttle.await(address);
    byte[] pair = Base64.getDecoder().decode(basic.group(1));
    // Some clients, Python's requests among them, send Latin-1 whatever the challenge asks for.
    if (!isAdmin(new String(pair, UTF_8)) && !isAdmin(new String(pair, ISO_8859_1))) {
      throw challenge("wrong user or password");
    }
    throttle.succeeded(address);
  }

  private boolean isAdmin(String pair) {
    return pair.startsWith(USER) && password.matches(pair.substring(USER.length()));
  }

  private static Problem challenge(String detail) {
    return new Problem(Kind.UNAUTHORIZED, detail)
        .withHeader("WWW-Authenticate", "Basic realm=\"Tenfour\", charset=\"UTF-8\"");
  }
}
