/** Typed settings, checked before anything starts. */
@NullMarked
package org.tenfour.settings;

import org.jspecify.annotations.NullMarked;
