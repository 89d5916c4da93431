/** The fuzzy picker of {@code ait switch}. */
package dev.ait.cli.picker;
