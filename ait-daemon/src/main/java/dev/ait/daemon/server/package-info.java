/** The daemon's process and its socket. It passes requests on and decides nothing about them. */
package dev.ait.daemon.server;
