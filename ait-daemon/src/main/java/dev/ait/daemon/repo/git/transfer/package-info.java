/** Carries a working tree's state to another machine and back, as packs. */
package dev.ait.daemon.repo.git.transfer;
