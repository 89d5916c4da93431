/** What follows a crash or a damaged database, beyond the journal. */
package dev.ait.daemon.admin.recovery;
