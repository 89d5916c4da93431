/** The launcher in Java, for machines without a C compiler. The usual one is in {@code src/main/c}. */
package dev.ait.cli.launcher;
