package dev.ait.schema.result;

/** The result of {@code ait ui}. The address lets one browser in, once, within ten minutes. */
public record ReviewPage(String url, int port) {}
