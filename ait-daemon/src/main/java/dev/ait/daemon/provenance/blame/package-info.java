/** {@code ait blame}, and the writing of commit notes from checkpoints. */
package dev.ait.daemon.provenance.blame;
