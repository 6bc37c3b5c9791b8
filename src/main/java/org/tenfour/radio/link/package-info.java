/** What the interworking function and a type of radio link know of each other. */
@NullMarked
package org.tenfour.radio.link;

import org.jspecify.annotations.NullMarked;
