/** Records what agents' hooks and transcripts report. */
package dev.ait.daemon.agent.hook;
