/** Emergencies, imminent peril and alerts: who may change a group's state, and who is told what. */
@NullMarked
package org.tenfour.call.priority;

import org.jspecify.annotations.NullMarked;
