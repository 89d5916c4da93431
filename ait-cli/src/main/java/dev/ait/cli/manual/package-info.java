/** Makes the man pages and the command reference from the help. */
package dev.ait.cli.manual;
