/** {@code ait undo} and {@code ait history}. */
package dev.ait.daemon.attempt.undo;
