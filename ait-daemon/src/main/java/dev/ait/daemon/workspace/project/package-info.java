/** What the project asks for in a worktree: copied files, a port, and its hooks. */
package dev.ait.daemon.workspace.project;
