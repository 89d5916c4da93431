/** Parses a command line, runs the command, and renders its errors. */
package dev.ait.cli.core;
