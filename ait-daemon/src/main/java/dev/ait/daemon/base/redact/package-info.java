/** Finds secrets in text and replaces them, before anything is stored. */
package dev.ait.daemon.base.redact;
