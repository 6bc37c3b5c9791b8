<?xml version="1.0" encoding="UTF-8"?>
<!-- Servlets and listeners are declared by their annotations. -->
<sip-app xmlns="http://www.jcp.org/xml/ns/sipservlet" xmlns:javaee="http://java.sun.com/xml/ns/javaee">
  <app-name>tenfour</app-name>
  <servlet-selection>
    <main-servlet>main</main-servlet>
  </servlet-selection>
  <session-config>
    <!-- Never: each session's owner ends it by its own timers, and a call may last for days. -->
    <javaee:session-timeout>0</javaee:session-timeout>
  </session-config>
</sip-app>
