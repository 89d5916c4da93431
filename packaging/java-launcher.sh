#!/bin/sh
# Installed as PREFIX/bin/ait where the native launcher cannot be compiled: runs the Java client.
# Variables here carry a prefix, because assigning to one that the user exported would change it.

# Java does not start in a directory that has been deleted.
if ! env pwd -P >/dev/null 2>&1; then
  if [ "${1-}" != hook ]; then
    echo "error: cannot use the current directory: it has been deleted" >&2
    echo "hint: change to a directory that exists, such as the repository's root" >&2
    exit 1
  fi
  cd / || exit 0
fi

ait_self=$0
while [ -h "$ait_self" ]; do
  ait_link=$(readlink "$ait_self")
  case $ait_link in
    /*) ait_self=$ait_link ;;
    *) ait_self=$(dirname "$ait_self")/$ait_link ;;
  esac
done
ait_prefix=$(CDPATH='' cd -P "$(dirname "$ait_self")/.." && pwd) || exit 1
ait_lib=$ait_prefix/lib/ait

ait_java=
[ ! -r "$ait_lib/java" ] || read -r ait_java <"$ait_lib/java"
[ -x "$ait_java" ] || ait_java=${JAVA_HOME:-/nonexistent}/bin/java
if [ ! -x "$ait_java" ] && [ -x /usr/libexec/java_home ]; then
  # On macOS, java on PATH may be a stub that finds none, and Homebrew's is not on PATH.
  for ait_java in "$(/usr/libexec/java_home -v 17+ 2>/dev/null || echo /nonexistent)/bin/java" \
    /opt/homebrew/opt/openjdk*/bin/java /usr/local/opt/openjdk*/bin/java; do
    [ ! -x "$ait_java" ] || break
  done
fi
[ -x "$ait_java" ] || ait_java=$(command -v java) || {
  [ "${1-}" = hook ] && exit 0
  echo "error: cannot find Java" >&2
  echo "hint: install Java 17 or newer, and put it on PATH or set JAVA_HOME" >&2
  exit 1
}

# The client gives programs the user's own value back from AIT_SAVED_NAME: "=VALUE", or empty for
# a variable that was not set.
export AIT_SAVED_LC_ALL="${LC_ALL+=$LC_ALL}"
export AIT_SAVED_JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS+=$JAVA_TOOL_OPTIONS}"
export AIT_SAVED_JDK_JAVA_OPTIONS="${JDK_JAVA_OPTIONS+=$JDK_JAVA_OPTIONS}"
export AIT_SAVED__JAVA_OPTIONS="${_JAVA_OPTIONS+=$_JAVA_OPTIONS}"
unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
if [ -d /System/Library ]; then LC_ALL=en_US.UTF-8; else LC_ALL=C.UTF-8; fi
export LC_ALL

set -- "-Dait.launcher=$ait_prefix/bin/ait" -cp "$ait_lib/ait.jar" dev.ait.cli.Main "$@"
[ -r "$ait_lib/ait.jsa" ] && set -- "-XX:SharedArchiveFile=$ait_lib/ait.jsa" "$@"
exec "$ait_java" "@$ait_lib/jvm.options" "$@"
