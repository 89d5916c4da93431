/*
 * The JVM's class-data archive, which halves its start. One fits only the JVM that made it, and
 * the jar in the place where it then was.
 */
#ifndef AIT_ARCHIVE_H
#define AIT_ARCHIVE_H

#include "base.h"

/*
 * The installation's own archive if it was made here for this JVM, or else one in the user's
 * cache. NULL if there is none yet; one is then made in the background.
 */
char *archive_for(const char *java);

#endif
