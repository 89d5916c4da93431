/** Recovery from a crash or a damaged database, beyond what the journal covers. */
package dev.ait.daemon.admin.recovery;
