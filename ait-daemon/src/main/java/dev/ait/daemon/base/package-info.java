/** Utilities that know nothing of attempts or git: files, text, time, processes, caching, and who is calling. */
package dev.ait.daemon.base;
