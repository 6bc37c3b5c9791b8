/** What every servlet needs: reading headers, knowing the sender, answering, and dialogs. */
@NullMarked
package org.tenfour.sip.support;

import org.jspecify.annotations.NullMarked;
