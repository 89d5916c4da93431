/**
 * Records operations so that they can be undone. It lies below everything that changes an attempt, and {@code undo}
 * above.
 */
package dev.ait.daemon.attempt.history;
