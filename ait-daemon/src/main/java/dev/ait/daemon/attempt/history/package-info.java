/**
 * Records operations so that they can be undone. Everything that changes an attempt depends on this package, so the
 * code that undoes them is separate, in {@code undo}.
 */
package dev.ait.daemon.attempt.history;
