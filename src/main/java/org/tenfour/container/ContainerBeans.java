package org.tenfour.container;

import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Makes objects that the container owns injectable. */
public class ContainerBeans implements Extension {
  private final List<Consumer<AfterBeanDiscovery>> beans = new ArrayList<>();

  /** The supplier is asked once, when the object is first injected. */
  <T> ContainerBeans with(Class<T> type, Supplier<? extends T> object) {
    beans.add(
        event ->
            event
                .addBean()
                .id(type.getName())
                .types(type, Object.class)
                .scope(Singleton.class)
                .createWith(context -> object.get()));
    return this;
  }

  void register(@Observes AfterBeanDiscovery event) {
    beans.forEach(bean -> bean.accept(event));
  }
}
