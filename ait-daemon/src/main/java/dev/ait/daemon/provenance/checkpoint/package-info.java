/** Takes a snapshot of a worktree after each tool call and turn, with its author. */
package dev.ait.daemon.provenance.checkpoint;
