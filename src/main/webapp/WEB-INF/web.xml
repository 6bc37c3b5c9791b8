<?xml version="1.0" encoding="UTF-8"?>
<!-- The listener starts everything else, and adds each @WebServlet as a CDI instance. -->
<web-app xmlns="http://xmlns.jcp.org/xml/ns/javaee" version="4.0" metadata-complete="true">
  <display-name>Tenfour</display-name>
  <absolute-ordering/>
  <listener>
    <listener-class>org.tenfour.container.ConvergedContainer</listener-class>
  </listener>
</web-app>
