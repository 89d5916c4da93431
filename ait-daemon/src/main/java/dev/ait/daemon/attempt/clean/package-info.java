/** {@code ait clean}, and the expiry of old data. */
package dev.ait.daemon.attempt.clean;
