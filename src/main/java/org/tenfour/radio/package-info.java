/** The interworking function of TS 29.379: the participating role for users who are radios. */
@NullMarked
package org.tenfour.radio;

import org.jspecify.annotations.NullMarked;
