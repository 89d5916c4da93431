/**
 * One repository: where ait keeps things in it, its locks, and in the subpackages its git, database and settings.
 * Decisions about attempts belong in the groups that use this one.
 */
package dev.ait.daemon.repo;
