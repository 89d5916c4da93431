/** Imports the Python ait's history. */
package dev.ait.daemon.admin.legacy;
