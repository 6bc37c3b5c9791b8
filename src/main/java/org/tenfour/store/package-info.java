/** The data folder and the database. */
@NullMarked
package org.tenfour.store;

import org.jspecify.annotations.NullMarked;
