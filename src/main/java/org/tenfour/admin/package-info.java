/** What the server offers over HTTP: the REST API, health and metrics. */
@NullMarked
package org.tenfour.admin;

import org.jspecify.annotations.NullMarked;
