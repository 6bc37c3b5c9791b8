package org.tenfour.sip.support;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Keeps the events that a deployment fires for partners that are up. */
@Singleton
public final class Arrivals {
  static final List<PartnerUp> SEEN = new CopyOnWriteArrayList<>();

  void onUp(@Observes PartnerUp up) {
    SEEN.add(up);
  }
}
