#!/bin/sh
# ait wrapper: runs the agent in an attempt of its own. 'ait init' writes this file; AIT_DISABLE=1 bypasses it.
# Variables start with ait_ so that none of the caller's is changed.
ait_name='@NAME@'

ait_fail() {
    printf 'error: %s\nhint: %s\n' "$2" "$3" >&2
    exit "$1"
}

# Another tool's wrapper may call this one back, for ever.
case ${AIT_WRAPPER_HOPS-} in
    [1-9]) AIT_WRAPPER_HOPS=$((AIT_WRAPPER_HOPS + 1)) ;;
    10) ait_fail 1 "the wrappers of $ait_name on PATH keep calling each other" "'which -a $ait_name' lists them" ;;
    *) AIT_WRAPPER_HOPS=1 ;;
esac
export AIT_WRAPPER_HOPS

ait_is_wrapper() {
    case $1 in */.ait/bin/*) return 0 ;; esac
    { read -r ait_line && [ "$ait_line" = '#!/bin/sh' ] && read -r ait_line; } 2>/dev/null <"$1" || return 1
    case $ait_line in '# ait wrapper:'*) return 0 ;; *) return 1 ;; esac
}

ait_real=
ait_rest=$PATH:
while [ -z "$ait_real" ] && [ -n "$ait_rest" ]; do
    ait_dir=${ait_rest%%:*}
    ait_rest=${ait_rest#*:}
    case $ait_dir in /*) ;; *) ait_dir=$PWD/$ait_dir ;; esac
    if [ -f "$ait_dir/$ait_name" ] && [ -x "$ait_dir/$ait_name" ] && ! ait_is_wrapper "$ait_dir/$ait_name"; then
        ait_real=$ait_dir/$ait_name
    fi
done

# Whether this is a repository without 'ait init'. ait itself decides for a linked worktree or a submodule.
ait_is_elsewhere() {
    ait_dir=$(pwd -P 2>/dev/null)
    until [ -e "$ait_dir/.git" ]; do
        case $ait_dir in */*) ait_dir=${ait_dir%/*} ;; *) return 1 ;; esac
    done
    [ -f "$ait_dir/.git/HEAD" ] && [ ! -d "$ait_dir/.git/ait/bin" ]
}

ait_configured='@CONFIGURED@'
if [ -n "$ait_real" ]; then
    case ${AIT_DISABLE-} in '' | 0 | false) ;; *) exec "$ait_real" "$@" ;; esac
    case ${AIT_BYPASS-} in '' | 0 | false) ;; *) exec "$ait_real" "$@" ;; esac
    ait_passing='@PASS_THROUGH@'
    for ait_word in $ait_passing; do
        [ "${1-}" != "$ait_word" ] || exec "$ait_real" "$@"
    done
    case ${AIT_SANDBOX-} in '' | 0 | false) ! ait_is_elsewhere || exec "$ait_real" "$@" ;; esac
elif [ "$ait_configured" = true ]; then
    # There is no program of this name, so ait starts the command from its configuration.
    ait_real=$ait_name
else
    ait_fail 127 "the real $ait_name is not on PATH, only ait's wrapper" "install $ait_name, or add its directory to PATH"
fi

! command -v '@PROGRAM@' >/dev/null || exec '@LAUNCHER@' wrap '@ADAPTER@' -- "$ait_real" "$@"
! command -v ait >/dev/null || exec ait wrap '@ADAPTER@' -- "$ait_real" "$@"
ait_fail 1 "ait is not installed, so $ait_name cannot be isolated and has not been run" "install ait and run 'ait init', or set AIT_DISABLE=1"
