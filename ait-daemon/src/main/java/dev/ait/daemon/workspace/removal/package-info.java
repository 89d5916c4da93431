/** The guard that every removal of a worktree passes, and the trash. */
package dev.ait.daemon.workspace.removal;
