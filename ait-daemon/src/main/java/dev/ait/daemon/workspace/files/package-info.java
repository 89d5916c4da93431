/** A worktree's uncommitted files, and which of them are held back from commits. */
package dev.ait.daemon.workspace.files;
