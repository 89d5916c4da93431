/** The directories that agents work in: creating a worktree, preparing it, and removing it without losing work. */
package dev.ait.daemon.workspace;
