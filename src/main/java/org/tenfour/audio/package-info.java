/** Speech as 16 kHz mono samples: the AMR-WB codec, and WAV files. */
@NullMarked
package org.tenfour.audio;

import org.jspecify.annotations.NullMarked;
