/** Many attempts at one task: starting, scheduling, ranking and stopping them. */
package dev.ait.daemon.swarm;
