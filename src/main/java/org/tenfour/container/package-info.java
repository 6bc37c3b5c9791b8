/**
 * The embedded server. Only this package and those below it import Restcomm, JAIN SIP or Tomcat.
 */
@NullMarked
package org.tenfour.container;

import org.jspecify.annotations.NullMarked;
