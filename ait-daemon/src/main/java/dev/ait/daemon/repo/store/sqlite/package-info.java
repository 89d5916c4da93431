/** SQLite itself: connections, migrations, the native library and damage. */
package dev.ait.daemon.repo.store.sqlite;
