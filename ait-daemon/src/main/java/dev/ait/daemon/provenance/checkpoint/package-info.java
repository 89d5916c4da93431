/** Records a snapshot of a worktree, with its author, after each tool call and turn. */
package dev.ait.daemon.provenance.checkpoint;
