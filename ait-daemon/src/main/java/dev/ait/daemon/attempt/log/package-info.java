/** {@code ait attempt log}. */
package dev.ait.daemon.attempt.log;
