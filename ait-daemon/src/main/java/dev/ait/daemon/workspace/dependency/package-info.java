/**
 * Gives a worktree its own copy of what the checkout has installed, with no network and no script of the project's.
 * {@code Dependencies} is the way in, and each {@code Ecosystem} knows one family of tools.
 */
package dev.ait.daemon.workspace.dependency;
