#!/bin/sh
# Lays out an installed ait under PREFIX: bin/ait, lib/ait/ and share/.
# With --strict, a compiler warning or a launcher that does not compile is an error.
# With --quick, share/ is left out.
set -eu

fail() {
  echo "error: $1" >&2
  [ $# -lt 2 ] || echo "hint: $2" >&2
  exit 1
}

case $#:${3-} in
  2: | 3:--quick) strict= ;;
  3:--strict) strict=-Werror ;;
  *)
    echo "usage: $0 JAR PREFIX [--strict|--quick]" >&2
    exit 2
    ;;
esac

unset CDPATH JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
if [ -d /System/Library ]; then export LC_ALL=en_US.UTF-8; else export LC_ALL=C.UTF-8; fi
packaging=$(cd -P "$(dirname "$0")" && pwd)
[ -f "$1" ] || fail "there is no jar at '$1'" "build it with: mvn -Dquick package"
mkdir -p "$2/bin" "$2/lib/ait" || fail "cannot write to '$2'" "choose a prefix that you own"
prefix=$(cd -P "$2" && pwd)
lib=$prefix/lib/ait

# Files are made here and renamed into place: a running daemon has the old ones open or mapped.
stage=$(mktemp -d "$lib/.stage.XXXXXX")
trap 'rm -rf "$stage"' EXIT
trap 'exit 1' HUP INT TERM

# Prints the home of the first Java that is new enough. Asking the JVM sees through version
# managers' shims, whose choice depends on the directory. On macOS, java on PATH may be a stub that
# finds none, and Homebrew's are not on PATH.
find_java_home() {
  for candidate in "${JAVA_HOME:-/nonexistent}/bin/java" java \
    "$(/usr/libexec/java_home -v 17+ 2>/dev/null || echo /nonexistent)/bin/java" \
    /opt/homebrew/opt/openjdk*/bin/java /usr/local/opt/openjdk*/bin/java; do
    settings=$("$candidate" -XshowSettings:properties -version 2>&1) || continue
    version=$(printf '%s\n' "$settings" | sed -n 's/^ *java.specification.version = //p')
    [ "${version%%.*}" -ge 17 ] 2>/dev/null || continue
    printf '%s\n' "$settings" | sed -n 's/^ *java.home = //p'
    return 0
  done
  return 1
}

extract_build() (
  resource=dev/ait/schema/build
  cd "$stage"
  unzip -p ait.jar "$resource" 2>/dev/null ||
    { "$java_home/bin/jar" xf ait.jar "$resource" && cat "$resource"; }
)

compile_launcher() {
  # shellcheck disable=SC2086 # CC and CFLAGS are lists of words, as in make.
  ${CC:-cc} -std=c11 -O2 -Wall -Wextra -Wpedantic $strict ${CFLAGS-} \
    -o "$stage/ait" "$packaging"/../ait-cli/src/main/c/*.c
}

make_launcher() {
  if compile_launcher >"$stage/compiler.log" 2>&1; then return; fi
  if [ -n "$strict" ] && command -v "${compiler%% *}" >/dev/null; then
    cat "$stage/compiler.log" >&2
    fail "the launcher does not compile cleanly"
  fi
  echo "warning: no working C compiler ('$compiler'), so ait uses its slower Java client" >&2
  echo "hint: install one and run install.sh again for commands that start at once" >&2
  cp "$packaging/java-launcher.sh" "$stage/ait"
}

# The archive is tied to the jar's path and time stamp, so this runs on the installed jar. The
# launcher tells from `prepared` whether the tree has moved or the JVM has changed since.
prepare() {
  if ! sh "$lib/prepare.sh" "$java_home/bin/java" "$lib" >"$stage/prepare.log" 2>&1; then
    echo "warning: could not make the class-data archive, so the daemon starts more slowly" >&2
    head -n 10 "$stage/prepare.log" | sed 's/^/  /' >&2
  fi
  printf '%s\n' "$lib" >"$stage/prepared"
  touch -r "$java_home/bin/java" "$stage/prepared"
  mv -f "$stage/prepared" "$lib/"
}

write_manual() {
  "$java_home/bin/java" "@$lib/jvm.options" -cp "$lib/ait.jar" dev.ait.cli.ManualMain share "$prefix/share" ||
    fail "cannot write the man pages and completions to '$prefix/share'"
  doc=$prefix/share/doc/ait
  rm -rf "$doc/docs"
  mkdir -p "$doc"
  (cd "$packaging/.." && cp -R README.md CHANGELOG.md CONTRIBUTING.md SECURITY.md LICENSE packaging/THIRD-PARTY.md docs "$doc/")
}

compiler=${CC:-cc}
java_home=$(find_java_home) ||
  fail "cannot find Java 17 or newer" "install it, and put it on PATH or set JAVA_HOME"
cp "$1" "$stage/ait.jar"
cp "$packaging/jvm.options" "$packaging/prepare.sh" "$stage/"
printf '%s\n' "$java_home/bin/java" >"$stage/java"
extract_build >"$stage/build" || fail "'$1' is not an ait jar"
make_launcher
chmod 755 "$stage/ait"

# The jar precedes `build`: a launcher must never claim a newer build than it can start.
rm -f "$lib/ait.jsa"
for file in jvm.options prepare.sh java ait.jar build; do
  mv -f "$stage/$file" "$lib/"
done
prepare
[ "${3-}" = --quick ] || write_manual

# Last, because its time stamp says that the tree is complete.
touch "$stage/ait"
mv -f "$stage/ait" "$prefix/bin/ait"
