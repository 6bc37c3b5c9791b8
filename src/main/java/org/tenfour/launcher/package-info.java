/**
 * The WAR's main class. It runs before any library is on the class path, so it uses only the JDK.
 */
@NullMarked
package org.tenfour.launcher;

import org.jspecify.annotations.NullMarked;
