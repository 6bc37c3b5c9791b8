/** What call control asks of the media plane. The resource adapter below this package does it. */
@NullMarked
package org.tenfour.media;

import org.jspecify.annotations.NullMarked;
