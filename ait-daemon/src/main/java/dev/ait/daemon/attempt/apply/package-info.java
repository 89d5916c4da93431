/** Puts an attempt's work into the user's checkout without committing it, and notices when the user does. */
package dev.ait.daemon.attempt.apply;
