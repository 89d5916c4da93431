/** {@code ait list}, {@code conflicts}, {@code statusline} and {@code attempt peek}. */
package dev.ait.daemon.report.overview;
