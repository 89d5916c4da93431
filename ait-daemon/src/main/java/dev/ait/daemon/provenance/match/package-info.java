/** Follows lines from one version of a file to another, also across rewritten commits. */
package dev.ait.daemon.provenance.match;
