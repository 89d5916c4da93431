/** What later runs are told: memory notes, recall, and the memory graph. */
package dev.ait.daemon.memory;
