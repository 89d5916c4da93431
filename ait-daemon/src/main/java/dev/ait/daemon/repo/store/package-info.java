/** The database, with a class for each table. All SQL is here. */
package dev.ait.daemon.repo.store;
