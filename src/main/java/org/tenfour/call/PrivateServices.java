package org.tenfour.call;

import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * All the services that are built on private calls. They are found late, as they may use the calls.
 */
@Singleton
public final class PrivateServices {
  private final Instance<PrivateService> beans;
  private volatile @Nullable List<PrivateService> found;

  @Inject
  PrivateServices(Instance<PrivateService> beans) {
    this.beans = beans;
  }

  public List<PrivateService> all() {
    List<PrivateService> services = found;
    if (services == null) {
      services = beans.stream().toList();
      found = services;
    }
    return services;
  }

  /** The home, behind each service's {@link PrivateService#intercept}. */
  public PrivateHome before(PrivateHome home) {
    PrivateHome chain = home;
    for (PrivateService service : all()) {
      PrivateHome next = chain;
      chain = (request, caller) -> service.intercept(request, caller, next);
    }
    return chain;
  }

  public Invitee before(SessionType type, Invitee invitee) {
    Invitee chain = invitee;
    for (PrivateService service : all()) {
      chain = service.intercept(type, chain);
    }
    return chain;
  }

  public void callRequested(Participant leg) {
    for (PrivateService service : all()) {
      service.callRequested(leg);
    }
  }

  public void requireProvided(SessionType type) {
    if (type != SessionType.PRIVATE
        && type != SessionType.FIRST_TO_ANSWER
        && all().stream().noneMatch(service -> service.provides(type))) {
      throw Refusal.notAllowed("an unsupported session-type: " + type.text()).exception();
    }
  }

  /** What of an INVITE's mcptt-info makes the {@link PrivateRequest#particulars}. */
  public McpttInfo particularsIn(McpttInfo stated) {
    List<McpttParam<?>> kept = new ArrayList<>();
    kept.add(McpttParam.CALL_TO_FUNCTIONAL_ALIAS);
    kept.add(McpttParam.CALLED_FUNCTIONAL_ALIAS);
    all().forEach(service -> kept.addAll(service.elements()));
    return stated.only(kept);
  }

  /** Those of a message's headers that a service passes on. */
  public Map<String, String> headersIn(Function<String, Optional<String>> message) {
    Map<String, String> kept = new HashMap<>();
    all().stream()
        .flatMap(service -> service.headers().stream())
        .forEach(name -> message.apply(name).ifPresent(value -> kept.put(name, value)));
    return kept;
  }
}
