_ait_shell=zsh

_ait_list() {
    files=("$1"/*(DN))
}

_ait_get() {
    _ait_value=${(P)1-}
}

_ait_same() {
    [[ "$(<"$1")" == "$(<"$2")" ]]
}

_ait_prompt() {
    emulate -L zsh
    if (( ZSH_SUBSHELL )); then _ait_update_variables; else _ait_update; fi
    return 0
}

autoload -Uz add-zsh-hook
add-zsh-hook precmd _ait_prompt
add-zsh-hook chpwd _ait_prompt
