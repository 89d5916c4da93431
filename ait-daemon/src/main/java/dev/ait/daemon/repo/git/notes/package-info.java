/** Reads and writes git notes, here and on remotes. */
package dev.ait.daemon.repo.git.notes;
