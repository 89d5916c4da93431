/** Checkouts that are kept ready, so that a new attempt starts at once. */
package dev.ait.daemon.workspace.spare;
