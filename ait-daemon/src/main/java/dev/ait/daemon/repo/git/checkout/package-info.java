/** Makes and inspects whole checkouts: submodules, checkouts that git does not list, and a cached status. */
package dev.ait.daemon.repo.git.checkout;
