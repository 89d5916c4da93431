#!/bin/sh
# Writes ait.jsa, the class-data archive of the jar beside this script, and SQLite's library to DIR.
# With --cache, DIR is in the user's cache, where only the newest few are kept.
set -eu
[ $# -ge 2 ] || {
  echo "usage: $0 JAVA DIR [--cache]" >&2
  exit 2
}

unset CDPATH JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
if [ -d /System/Library ]; then export LC_ALL=en_US.UTF-8; else export LC_ALL=C.UTF-8; fi
lib=$(cd -P "$(dirname "$0")" && pwd)
cd -P "$2"
directory=$PWD

# A starting JVM must never see half an archive.
stage=$(mktemp -d "$directory/.stage.XXXXXX")
trap 'rm -rf "$stage"' EXIT
trap 'exit 1' HUP INT TERM
cd "$stage"
"$1" "@$lib/jvm.options" -XX:ArchiveClassesAtExit=ait.jsa \
  -cp "$lib/ait.jar" dev.ait.cli.PrepareMain "$directory" </dev/null
[ -s ait.jsa ]
mv -f ait.jsa "$directory/"

[ "${3-}" = --cache ] || exit 0
cd "$directory/.."
# shellcheck disable=SC2010 # The names are hexadecimal.
ls -t | grep -E '^[0-9a-f]{16}$' | tail -n +4 | xargs rm -rf
