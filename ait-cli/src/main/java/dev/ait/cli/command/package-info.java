/** One class for each command, in the group of the daemon's services that it calls. */
package dev.ait.cli.command;
