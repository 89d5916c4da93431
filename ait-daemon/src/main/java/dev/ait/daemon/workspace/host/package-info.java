/** Has a worktree's commands run on another machine: the protocol, the slots and the retries. */
package dev.ait.daemon.workspace.host;
