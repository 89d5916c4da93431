/** Who wrote each line: checkpoints record it, commit notes keep it, and blame reads it. */
package dev.ait.daemon.provenance;
