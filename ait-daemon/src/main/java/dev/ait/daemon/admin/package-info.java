/** Setting ait up, repairing it, and taking over from the Python ait. */
package dev.ait.daemon.admin;
