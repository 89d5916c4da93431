/** Turns attempts and instruction files into memory notes, and indexes them. */
package dev.ait.daemon.memory.index;
