package dev.ait.cli.support;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;

/** Marks a slow test that repeats another with a further agent or tool. It runs only with {@code -Dait.extended}. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Tag("extended")
public @interface Extended {
    /** For tests that have more cases in an extended run. */
    boolean IS_ON = System.getProperty("ait.extended") != null;
}
