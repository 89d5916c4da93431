package dev.ait.schema.result;

/** The result of {@code ait ui}. The URL can be used once, by one browser, within ten minutes. */
public record ReviewPage(String url, int port) {}
