/** What stands between an attempt and its target: the files that judge it, and what checks and checkers said. */
package dev.ait.daemon.attempt.gate;
