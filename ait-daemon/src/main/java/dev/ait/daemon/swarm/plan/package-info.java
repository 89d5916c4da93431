/** Splits a task into subtasks. */
package dev.ait.daemon.swarm.plan;
