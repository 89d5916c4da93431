#!/bin/sh
# Writes docs/commands.md from the help. With a JAR, it takes that build instead of making one.
set -eu
checkout=$(dirname "$0")/..
[ $# -gt 0 ] || "$checkout/packaging/build-if-stale.sh"
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" -cp "${1:-$checkout/ait-cli/target/ait.jar}" dev.ait.cli.ManualMain \
  reference "$checkout/docs/commands.md"
