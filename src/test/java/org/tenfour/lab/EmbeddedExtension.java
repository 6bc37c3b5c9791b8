package org.tenfour.lab;

import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.CDI;
import java.lang.reflect.Method;
import org.jboss.arquillian.container.spi.client.container.DeployableContainer;
import org.jboss.arquillian.core.spi.LoadableExtension;
import org.jboss.arquillian.test.spi.TestEnricher;

/** Tells Arquillian of the embedded container, and gives tests CDI injection. */
public class EmbeddedExtension implements LoadableExtension {
  @Override
  public void register(ExtensionBuilder builder) {
    builder.service(DeployableContainer.class, EmbeddedContainer.class);
    builder.service(TestEnricher.class, Injector.class);
  }

  public static class Injector implements TestEnricher {
    @Override
    public void enrich(Object test) {
      inject(CDI.current().getBeanManager(), test.getClass(), test);
    }

    @Override
    public Object[] resolve(Method method) {
      return new Object[method.getParameterCount()];
    }

    private static <T> void inject(BeanManager beans, Class<T> type, Object test) {
      beans
          .getInjectionTargetFactory(beans.createAnnotatedType(type))
          .createInjectionTarget(null)
          .inject(type.cast(test), beans.createCreationalContext(null));
    }
  }
}
