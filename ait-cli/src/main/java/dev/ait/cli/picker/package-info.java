/** The full-screen views: the fuzzy picker of {@code ait switch}, and {@code ait list --watch}. */
package dev.ait.cli.picker;
