package org.tenfour.container.engine;

import java.util.Collections;
import java.util.Enumeration;
import javax.servlet.Servlet;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.MobicentsSipServlet;

/** One SIP servlet instance and its configuration. */
record ServletHolder(
    SipDescriptor.ServletDefinition definition, Servlet servlet, ServletContext context)
    implements MobicentsSipServlet, ServletConfig {
  @Override
  public String getName() {
    return definition.name();
  }

  @Override
  public int getLoadOnStartup() {
    return definition.loadOnStartup();
  }

  @Override
  public Servlet allocate() {
    return servlet;
  }

  @Override
  public void deallocate(Servlet instance) {}

  @Override
  public boolean isUnavailable() {
    return false;
  }

  @Override
  public String getServletName() {
    return getName();
  }

  @Override
  public ServletContext getServletContext() {
    return context;
  }

  @Override
  public @Nullable String getInitParameter(String name) {
    return definition.parameters().get(name);
  }

  @Override
  public Enumeration<String> getInitParameterNames() {
    return Collections.enumeration(definition.parameters().keySet());
  }
}
