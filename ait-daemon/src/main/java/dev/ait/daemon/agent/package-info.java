/** Starting agents and hearing from them. Every hook arrives at {@code HookRouter}. */
package dev.ait.daemon.agent;
