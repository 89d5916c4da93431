/** The server of the review page, {@code ait ui}. The page itself is in this package's resources. */
package dev.ait.daemon.server.web;
