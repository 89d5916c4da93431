# shellcheck shell=bash disable=SC2034
# Completion asks no daemon and starts no JVM: the commands are in this table, and attempts are git's branches.

# Sets offer to what may follow a command, its options ("COMMAND -"), or the value of one ("COMMAND --option").
_ait_offer() {
    case $1 in
        # @TABLE@
        *) return 1 ;;
    esac
}

# Takes the word being typed, then those before it. Sets choices, and kind to 'files' or 'dirs' where those fit.
_ait_choose() {
    local current=$1 place=ait option='' offer='' word dir=.
    shift
    for word in "$@"; do
        if [[ -n $option ]]; then
            [[ $word != = ]] || continue
            [[ $option != -C ]] || dir=$word
            option=
        elif [[ $word == -- ]]; then
            kind=files
            return
        elif [[ $word != - ]] && _ait_offer "$place $word"; then
            case $word in -*) option=$word ;; *) place="$place $word" ;; esac
        fi
    done
    if [[ -n $option ]]; then
        place="$place $option"
    elif [[ $current == -* ]]; then
        place="$place -"
    fi
    _ait_offer "$place"
    case $offer in
        @files | @dirs) kind=${offer#@} ;;
        @attempts)
            choices=$(command git -C "$dir" for-each-ref --format='%(refname:lstrip=3)' refs/heads/ait/ 2>/dev/null)
            # Offered always, it would keep the only attempt's name from being completed at once.
            [[ $current != l* ]] || choices=${choices:+$choices$'\n'}latest
            ;;
        @branches) choices=$(command git -C "$dir" for-each-ref --format='%(refname:lstrip=2)' refs/heads/ 2>/dev/null) ;;
        *) choices=${offer// /$'\n'} ;;
    esac
}
