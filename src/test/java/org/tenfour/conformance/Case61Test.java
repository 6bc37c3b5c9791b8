package org.tenfour.conformance;

import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;

@ArquillianTest
class Case61Test extends InContainer {
  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP", "TLS"})
  void passesStepByStep(String transport) {
    try (Case61 test = new Case61(lab, transport)) {
      test.run();
      lab.assertNoCallIsLeft();
    }
  }
}
