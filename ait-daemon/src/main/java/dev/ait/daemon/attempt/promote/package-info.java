/** Promoting, rebasing, squashing and pull requests. Start reading at {@code Promoter}. */
package dev.ait.daemon.attempt.promote;
