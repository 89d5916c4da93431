/*
 * The JVM's class-data archive, which halves its start-up time. An archive is valid only for the
 * JVM that created it, with the jar at the same path.
 */
#ifndef AIT_ARCHIVE_H
#define AIT_ARCHIVE_H

#include "base.h"

/*
 * Returns the installation's archive if it was created at this path for this JVM, or else one from
 * the user's cache. If there is none yet, returns NULL and creates one in the background.
 */
char *archive_for(const char *java);

#endif
