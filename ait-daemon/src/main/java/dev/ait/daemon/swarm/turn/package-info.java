/** Runs an agent unattended for one prompt, and follows its output. */
package dev.ait.daemon.swarm.turn;
