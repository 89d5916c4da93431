/** Renders results as text for a terminal. */
package dev.ait.cli.render;
