/** Reads the content of commits in bulk: blobs, diffs, blame and the fingerprints of lines. */
package dev.ait.daemon.repo.git.content;
