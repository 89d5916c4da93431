/** Imports the settings of other tools. */
package dev.ait.daemon.repo.config.foreign;
