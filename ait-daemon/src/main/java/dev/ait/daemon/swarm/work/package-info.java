/** Takes one subtask through its work, checks and review. */
package dev.ait.daemon.swarm.work;
