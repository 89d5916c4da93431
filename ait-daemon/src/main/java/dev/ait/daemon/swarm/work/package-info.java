/** Runs one subtask: the agent's work, the checks and the review. */
package dev.ait.daemon.swarm.work;
