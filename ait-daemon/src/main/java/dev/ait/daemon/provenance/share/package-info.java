/** {@code ait share} and {@code ait export}. */
package dev.ait.daemon.provenance.share;
