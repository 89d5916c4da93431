/** {@code ait attempt rewind}. */
package dev.ait.daemon.attempt.rewind;
