/**
 * The entry points, which keep their names, and the tree of commands. The other classes here and below are internal.
 */
package dev.ait.cli;
