<?xml version="1.0" encoding="UTF-8"?>
<!-- Servlets and listeners are declared by their annotations. -->
<sip-app xmlns="http://www.jcp.org/xml/ns/sipservlet" xmlns:javaee="http://java.sun.com/xml/ns/javaee">
  <app-name>tenfour</app-name>
  <servlet-selection>
    <main-servlet>main</main-servlet>
  </servlet-selection>
  <session-config>
    <!-- Minutes. Only a safety net: a dialog turns it off and ends by its own timers. -->
    <javaee:session-timeout>3</javaee:session-timeout>
  </session-config>
</sip-app>
