/** Remote branches, issues and pull requests: starting from them, pushing to them and reading their state. */
package dev.ait.daemon.attempt.hosted;
