/** The media plane as a Jakarta Connectors resource adapter, and its deployment. */
@NullMarked
package org.tenfour.media.adapter;

import org.jspecify.annotations.NullMarked;
