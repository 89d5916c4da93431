/**
 * The entry points, whose names must not change, and the command tree. The other classes here and in the subpackages
 * are internal.
 */
package dev.ait.cli;
