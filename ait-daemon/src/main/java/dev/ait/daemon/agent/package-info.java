/** Starting agents and recording what they report. Every agent hook arrives at {@code HookRouter}. */
package dev.ait.daemon.agent;
