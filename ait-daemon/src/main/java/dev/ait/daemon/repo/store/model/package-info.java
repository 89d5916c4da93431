/** Values that go into the store or come out of it and belong to no single table. */
package dev.ait.daemon.repo.store.model;
