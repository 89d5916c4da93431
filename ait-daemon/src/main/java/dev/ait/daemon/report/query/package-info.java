/** The language of {@code ait query}. */
package dev.ait.daemon.report.query;
