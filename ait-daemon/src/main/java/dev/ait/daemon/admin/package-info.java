/** Setting ait up, repairing it, and importing from the Python ait. */
package dev.ait.daemon.admin;
