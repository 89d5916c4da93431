/** One class for each command, in packages named after the groups of daemon services that they call. */
package dev.ait.cli.command;
