/** Makes hidden commits that differ from their parent in a few files, in process where that is safe. */
package dev.ait.daemon.repo.git.snapshot;
