/** Views of what the other groups have recorded. None of them changes a worktree or a ref. */
package dev.ait.daemon.report;
