/** Agents that ait did not start, as in an editor. */
package dev.ait.daemon.agent.unwrapped;
