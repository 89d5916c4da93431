# shellcheck shell=bash
# Puts the main checkout's ait wrappers on PATH, if they are the ones that 'ait init' wrote on this machine.
ait_git=$(git rev-parse --git-common-dir 2>/dev/null || true)
case $ait_git in
    .git | */.git) ait_bin=${ait_git%.git}.ait/bin ;;
    *) ait_bin=$ait_git/$(cat "$ait_git/ait/root" 2>/dev/null || echo .)/.ait/bin ;;
esac
watch_file "$ait_bin"
if diff -r "$ait_bin" "$ait_git/ait/bin" >/dev/null 2>&1; then PATH_add "$ait_bin"; fi
unset ait_git ait_bin
