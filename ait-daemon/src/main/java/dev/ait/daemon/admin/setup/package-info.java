/** {@code ait init}, {@code deinit}, {@code doctor} and the shell integration. */
package dev.ait.daemon.admin.setup;
