/**
 * An attempt's life, whoever works in it: creating, reading, committing, checking, promoting, discarding and undoing.
 * Starting an agent in it belongs in {@code agent}.
 */
package dev.ait.daemon.attempt;
