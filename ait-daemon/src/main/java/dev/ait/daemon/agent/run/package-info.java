/** Starts, resumes, finishes and kills the runs of an attempt. */
package dev.ait.daemon.agent.run;
