/** The adapters of the agents that ait knows. No other package may name one of them. */
package dev.ait.daemon.agent.builtin;
