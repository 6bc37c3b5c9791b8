/** Users and groups: what is stored, and the immutable view that call set-up reads. */
@NullMarked
package org.tenfour.directory;

import org.jspecify.annotations.NullMarked;
