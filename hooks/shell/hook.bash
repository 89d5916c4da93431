# shellcheck shell=bash disable=SC2034
_ait_shell=bash

_ait_list() {
    local options=$- glob_fails=
    shopt -q failglob && glob_fails=1
    set +f
    shopt -u failglob
    files=("$1"/*)
    [[ $options != *f* ]] || set -f
    [[ -z $glob_fails ]] || shopt -s failglob
    [[ ${files[0]-} != "$1/*" || -e $1/\* ]] || files=()
}

_ait_get() {
    _ait_value=${!1-}
}

# read succeeds only at a NUL, which no wrapper has.
_ait_same() {
    local one other
    IFS= read -r -d '' one <"$1" || IFS= read -r -d '' other <"$2" || [[ $one != "$other" ]] || return 0
    return 1
}

_ait_prompt() {
    local result=$?
    _ait_update || :
    return "$result"
}

# Last, so that it sees the PATH that direnv and the like leave.
if [[ ${PROMPT_COMMAND[*]-} != *_ait_prompt* ]]; then
    PROMPT_COMMAND[0]=${PROMPT_COMMAND[0]:+${PROMPT_COMMAND[0]}$'\n'}_ait_prompt
fi
