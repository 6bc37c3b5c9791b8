/** Binds Restcomm's JSR 289 engine to any servlet container, through the servlet API alone. */
@NullMarked
package org.tenfour.container.engine;

import org.jspecify.annotations.NullMarked;
