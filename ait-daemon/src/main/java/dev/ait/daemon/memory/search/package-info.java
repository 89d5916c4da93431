/** Finds and ranks memory notes. */
package dev.ait.daemon.memory.search;
