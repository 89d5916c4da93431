/** What a project configures for its worktrees: copied files, a port and project hooks. */
package dev.ait.daemon.workspace.project;
