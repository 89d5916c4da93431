/** Tells the user when an agent waits, fails or is done. */
package dev.ait.daemon.agent.notify;
