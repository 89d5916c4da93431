# shellcheck shell=bash
# Shared by bash and zsh. The prompt hook uses only built-in commands, and forks only when the directory has changed.

# Sets _ait_state and _ait_root for the repository around the current directory, or empties them.
_ait_locate() {
    local dir=$_ait_physical git line=
    _ait_state='' _ait_root=''
    while [[ ! -e $dir/.git ]]; do
        [[ $dir == */* ]] || return 0
        dir=${dir%/*}
    done
    git=$dir/.git
    [[ -O $git ]] || return 0
    if [[ -f $git ]]; then
        IFS= read -r line <"$git"
        git=${line#gitdir: }
        [[ $git == /* ]] || git=$dir/$git
        [[ ! -f $git/commondir ]] || git=${git%/worktrees/*}
    fi
    [[ -d $git/ait/bin && -O $git/ait ]] || return 0
    _ait_state=$git/ait
    if [[ $git == */.git ]]; then
        _ait_root=${git%/.git}
    elif [[ -f $_ait_state/root ]]; then
        IFS= read -r line <"$_ait_state/root"
        _ait_root=$git/$line
    else
        _ait_root=$git
    fi
    [[ ! $_ait_root -ef $dir ]] || _ait_root=$dir
}

# A clone or a pull can put anything into .ait/bin, but nothing into git's own directory, where ait keeps a copy of
# each wrapper that it wrote. Returns 1 if there are no wrappers, and 2 if some file is not one of them.
_ait_verify() {
    local file
    local -a files
    [[ -d $_ait_root/.ait/bin ]] || return 1
    _ait_list "$_ait_root/.ait/bin"
    [[ ${#files[@]} -gt 0 ]] || return 1
    for file in "${files[@]}"; do
        [[ -f $file && -r $file && ! -L $file && -f $_ait_state/bin/${file##*/} ]] || return 2
        _ait_same "$file" "$_ait_state/bin/${file##*/}" || return 2
    done
}

# Replaces the entry $2 by $3 in the variable named $1. Whatever else is in it stays.
_ait_replace() {
    local _ait_value _ait_done=
    _ait_get "$1"
    _ait_value=:$_ait_value:
    [[ $_ait_value == *":$2:"* ]] || return 0
    while [[ $_ait_value == *":$2:"* ]]; do
        _ait_done=$_ait_done${_ait_value%%":$2:"*}:$3
        _ait_value=:${_ait_value#*":$2:"}
    done
    _ait_value=$_ait_done${_ait_value%:}
    export "$1=${_ait_value#:}"
}

# _ait_replacements holds four words for each replacement that 'ait switch' has asked for: the worktree, the variable,
# its entry outside the worktree and its entry inside. This calls a function with each four.
_ait_each() {
    local _ait_action=$1
    set -- ${_ait_replacements[@]+"${_ait_replacements[@]}"}
    while [[ $# -ge 4 ]]; do
        "$_ait_action" "$1" "$2" "$3" "$4"
        shift 4
    done
}

_ait_is_in() { [[ $_ait_physical/ == "$1"/* && -e $1/.git ]]; }
_ait_note() { ! _ait_is_in "$1" || _ait_now=$_ait_now:$1; }
_ait_apply() { ! _ait_is_in "$1" || _ait_replace "$2" "$3" "$4"; }
_ait_revert() { _ait_replace "$2" "$4" "$3"; }
_ait_keep_others() { [[ $1 == "$place" ]] || kept+=("$@"); }

# When direnv unloads a file, it resets PATH, and so drops an environment that was activated by hand.
_ait_reactivate() {
    [[ $2 != PATH || :$PATH: == *":${VIRTUAL_ENV-}/bin:"* ]] && return
    [[ $3 != "${VIRTUAL_ENV-}/bin" && ${4%%:*} != "${VIRTUAL_ENV-}/bin" ]] || PATH=$VIRTUAL_ENV/bin:$PATH
}

# Points the variables into the worktree that the shell is in, and out of all others. It acts only when the shell has
# entered or left one, or direnv has run, which may bring back values that it saved earlier.
_ait_update_variables() {
    local _ait_now=
    if [[ $PWD != "${_ait_directory-}" ]]; then
        _ait_directory=$PWD
        _ait_physical=$(builtin pwd -P 2>/dev/null)
    fi
    _ait_each _ait_note
    [[ $_ait_now != "${_ait_applied-}" || ${DIRENV_DIFF-} != "${_ait_direnv-}" ]] || return 0
    _ait_each _ait_revert
    _ait_each _ait_apply
    [[ ${DIRENV_DIFF-} == "${_ait_direnv-}" || -z ${VIRTUAL_ENV-} ]] || _ait_each _ait_reactivate
    _ait_applied=$_ait_now _ait_direnv=${DIRENV_DIFF-}
}

# Reads what 'ait switch' wrote: sets place, and records the replacements for it.
_ait_read_switch() {
    local name outside inside
    local -a kept
    kept=()
    IFS= read -r -d '' place || return 0
    _ait_each _ait_revert
    _ait_each _ait_keep_others
    while IFS= read -r -d '' name && IFS= read -r -d '' outside && IFS= read -r -d '' inside; do
        kept+=("$place" "$name" "$outside" "$inside")
    done
    _ait_replacements=(${kept[@]+"${kept[@]}"})
    _ait_applied=
}

# Puts this repository's wrappers first on PATH, and takes any others off it.
_ait_update() {
    local before=${_ait_state-} wanted='' refused='' rest entry
    _ait_update_variables
    rest=$PATH:
    _ait_locate
    if [[ -n $_ait_state ]]; then
        _ait_verify
        case $? in
            0) [[ $_ait_root == *:* ]] || wanted=$_ait_root/.ait/bin: ;;
            2) refused=$_ait_root ;;
        esac
        [[ $_ait_state -ef $before ]] || (command ait daemon start </dev/null >/dev/null 2>&1 &)
    fi
    if [[ -n $refused && $refused != "${_ait_refused-}" ]]; then
        printf '%s\n' "ait: .ait/bin has a file that ait did not write, so agents run without ait here; see 'ait doctor'" >&2
    fi
    _ait_refused=$refused
    while [[ -n $rest ]]; do
        entry=${rest%%:*}
        rest=${rest#*:}
        [[ $entry == */.ait/bin ]] || wanted=$wanted$entry:
    done
    [[ $PATH == "${wanted%:}" ]] || PATH=${wanted%:}
}

# A program cannot change its shell's directory, so 'ait switch' leaves the place in a file.
function ait {
    local word file='' place='' result root=${_ait_root-}
    # A tool that copies a shell's functions may leave out those whose names start with '_'.
    if ! typeset -f _ait_prompt >/dev/null; then
        command ait "$@"
        return
    fi
    for word in "$@"; do
        case $word in
            --) break ;;
            switch)
                file=$(command mktemp "${TMPDIR:-/tmp}/ait.XXXXXX") || return
                break
                ;;
        esac
    done
    if [[ -n $file ]]; then
        # The new place's variables are derived from the user's own, not from the last worktree's.
        (
            _ait_each _ait_revert
            AIT_SHELL=${_ait_shell-} AIT_CD_FILE=$file command ait "$@"
        )
        result=$?
        _ait_read_switch <"$file"
        command rm -f -- "$file"
    else
        AIT_SHELL=${_ait_shell-} AIT_CD_FILE='' command ait "$@"
        result=$?
    fi
    # The worktree that the shell was in may just have been promoted or discarded.
    [[ -n $place || -d $PWD ]] || place=$root
    if [[ -n $place ]]; then
        builtin cd -- "$place" || result=1
    fi
    _ait_prompt
    builtin hash -r
    return "$result"
}
