# Completion asks no daemon and starts no JVM: the commands are in this table, and attempts are git's branches.

# Prints what may follow a command, its options ("COMMAND -"), or the value of one ("COMMAND --option").
function _ait_offer
    switch $argv[1]
        # @TABLE@
        case '*'
            return 1
    end
end

function _ait_complete
    set -l current (commandline -ct)
    set -l words (commandline -opc)
    set -l prefix (string match -r -- '^--[^=]+=' $current); and set -a words (string trim -r -c = -- $prefix)
    set -l place ait
    set -l option ''
    set -l dir .
    for word in $words[2..-1]
        if test -n "$option"
            test "$option" = -C; and set dir $word
            set option ''
        else if test "$word" = --
            __fish_complete_path "$current"
            return
        else if test "$word" != -; and _ait_offer "$place $word" >/dev/null
            string match -q -- '-*' $word; and set option $word; or set place "$place $word"
        end
    end
    if test -n "$option"
        set place "$place $option"
    else if string match -q -- '-*' "$current"
        set place "$place -"
    end
    set -l offer (_ait_offer $place)
    switch "$offer"
        case @files
            __fish_complete_path "$current"
        case @dirs
            __fish_complete_directories "$current"
        case @attempts
            command git -C $dir for-each-ref --format="$prefix%(refname:lstrip=3)" refs/heads/ait/ 2>/dev/null
            # Offered always, it would keep the only attempt's name from being completed at once.
            string match -q -r '^l' -- $current; and echo latest
        case @branches
            command git -C $dir for-each-ref --format="$prefix%(refname:lstrip=2)" refs/heads/ 2>/dev/null
        case '*'
            printf '%s\n' "$prefix"(string split -n ' ' -- $offer)
    end
end

complete -c ait -e
complete -c ait -f -a '(_ait_complete)'
