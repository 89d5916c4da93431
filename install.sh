#!/bin/sh
# Installs ait as PREFIX/bin/ait and PREFIX/lib/ait, with its manual and completions in PREFIX/share.
# Nothing installed refers to this checkout.
set -eu

usage="usage: $0 [PREFIX]   (default: ~/.local)"
case $#:${1-} in
  1:-h | 1:--help)
    echo "$usage"
    exit 0
    ;;
  0: | 1:[!-]*) ;;
  *)
    echo "$usage" >&2
    exit 2
    ;;
esac

checkout=$(dirname "$0")
prefix=${1:-$HOME/.local}

"$checkout/packaging/build-if-stale.sh"
"$checkout/packaging/assemble.sh" "$checkout/ait-cli/target/ait.jar" "$prefix"

bin=$(CDPATH='' cd "$prefix/bin" && pwd)
echo "Installed $bin/ait"
case :$PATH: in
  *:"$bin":* | *:"$bin/":*) ;;
  *)
    echo "hint: '$bin' is not on PATH; add this line to your shell's profile:" >&2
    echo "  export PATH=\"$bin:\$PATH\"" >&2
    ;;
esac
