/** {@code ait stats}. */
package dev.ait.daemon.report.stats;
