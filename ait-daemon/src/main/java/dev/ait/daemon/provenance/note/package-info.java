/** Commit notes: their content, their formats and where they are stored. */
package dev.ait.daemon.provenance.note;
