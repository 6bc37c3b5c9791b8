package org.tenfour.container.engine;

import java.io.Serializable;
import java.util.List;
import java.util.Properties;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.ar.SipApplicationRouter;
import javax.servlet.sip.ar.SipApplicationRouterInfo;
import javax.servlet.sip.ar.SipApplicationRoutingDirective;
import javax.servlet.sip.ar.SipApplicationRoutingRegion;
import javax.servlet.sip.ar.SipRouteModifier;
import javax.servlet.sip.ar.SipTargetedRequestInfo;
import javax.servlet.sip.ar.spi.SipApplicationRouterProvider;
import javax.sip.ServerTransaction;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;

/** Requests from the network go to the one application; requests it creates go to the network. */
public final class SingleApplicationRouter extends SipApplicationRouterProvider
    implements SipApplicationRouter {
  private volatile @Nullable String application;

  @Override
  public SipApplicationRouterInfo getNextApplication(
      SipServletRequest request,
      SipApplicationRoutingRegion region,
      SipApplicationRoutingDirective directive,
      SipTargetedRequestInfo target,
      Serializable state) {
    boolean received =
        ((SipServletRequestImpl) request).getTransaction() instanceof ServerTransaction;
    return new SipApplicationRouterInfo(
        received ? application : null,
        SipApplicationRoutingRegion.NEUTRAL_REGION,
        null,
        null,
        SipRouteModifier.NO_ROUTE,
        null);
  }

  @Override
  public SipApplicationRouter getSipApplicationRouter() {
    return this;
  }

  @Override
  public void applicationDeployed(List<String> names) {
    names.forEach(name -> application = name);
  }

  @Override
  public void applicationUndeployed(List<String> names) {
    application = null;
  }

  @Override
  public void init() {}

  @Override
  public void init(Properties properties) {}

  @Override
  public void destroy() {}
}
