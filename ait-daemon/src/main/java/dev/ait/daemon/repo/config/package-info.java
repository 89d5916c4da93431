/** The catalogue of settings, the files that set them, and the approval of a project's commands. */
package dev.ait.daemon.repo.config;
