/** An agent's run on another machine: its stand-in at home, and the worker there. */
package dev.ait.daemon.agent.host;
