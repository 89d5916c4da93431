package dev.ait.daemon.repo.store.model;

/** The order of a list. Rows with no value come last, and equal ones newest first. */
public record SortOrder(FilterField field, boolean descending) {}
