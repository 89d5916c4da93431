/** The merge queue. */
package dev.ait.daemon.swarm.merge;
