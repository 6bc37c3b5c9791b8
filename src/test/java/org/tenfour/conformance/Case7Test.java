package org.tenfour.conformance;

import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerPresence;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Usim;
import org.tenfour.location.Xmllint;

/** The cases of TS 36.579-3 between two servers. */
@ArquillianTest
class Case7Test extends InContainer {
  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP"})
  void case71PassesStepByStep(String transport) throws Exception {
    PartnerSystem ss = partner(transport);
    String member = "{'id':'%s','priority':15}";
    putGroup(group, "", member.formatted(ss.id("user-a")), member.formatted(ss.id("user-b")));
    for (String user : List.of("user-a", "user-b")) {
      new PartnerPresence(ss).affiliate(ss.id(user), Lab.id(group), "urn:uuid:" + user);
    }
    Sip invite = new Case71(ss, group).run();
    lab.assertNoCallIsLeft();
    Xmllint.assertValid(1, invite);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP"})
  void case72PassesStepByStep(String transport) throws Exception {
    PartnerSystem ss = partner(transport);
    Ue ue2 = handset(unique("user-b"), transport);
    lab.put("users/" + ue2.name, "{'aka':{'k':'%s','opc':'%s'}}".formatted(Usim.K, Usim.OPC));
    Sip invite = new Case72(ss, ue2).run();
    lab.assertNoCallIsLeft();
    Xmllint.assertValid(2, invite);
  }
}
