/**
 * One repository: where ait keeps things in it, its locks, and in the subpackages its git, database and settings. What
 * decides anything about attempts belongs higher up.
 */
package dev.ait.daemon.repo;
