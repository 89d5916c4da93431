/** {@code ait graph}. */
package dev.ait.daemon.report.graph;
