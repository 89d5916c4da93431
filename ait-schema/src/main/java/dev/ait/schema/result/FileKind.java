package dev.ait.schema.result;

import dev.ait.schema.Named;

/** How a file took part in an attempt. */
public enum FileKind implements Named {
    /** Read by a tool. */
    READ,
    /** Written by a tool. */
    TOUCHED,
    /** Changed according to git, committed or not. */
    CHANGED,
    /** Left out of commits, because it looks secret, is very large or is a repository of its own. */
    HELD_BACK,
    /** Copied from the user's checkout and not ignored by git. It is never committed. */
    COPIED
}
