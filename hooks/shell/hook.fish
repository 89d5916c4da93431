# The prompt hook uses only built-in commands.

# Sets _ait_state and _ait_root for the repository around the current directory, or empties them.
function _ait_locate
    set -g _ait_state ''
    set -g _ait_root ''
    set -l dir (builtin pwd -P 2>/dev/null)
    while not test -e "$dir/.git"
        set dir (string replace -r '/[^/]*$' '' -- "$dir"); or return
    end
    set -l git $dir/.git
    test -O $git; or return
    if test -f $git
        read -l line <$git
        set git (string replace -r '^gitdir: ' '' -- $line)
        string match -q '/*' -- $git; or set git $dir/$git
        test -f $git/commondir; and set git (string replace -r '/worktrees/[^/]*$' '' -- $git)
    end
    test -d $git/ait/bin -a -O $git/ait; or return
    set git (builtin realpath -- $git)
    set -g _ait_state $git/ait
    if string match -q '*/.git' -- $git
        set -g _ait_root (builtin realpath -- $git/..)
    else if test -f $_ait_state/root
        read -l line <$_ait_state/root
        set -g _ait_root (builtin realpath -- $git/$line)
    else
        set -g _ait_root $git
    end
end

# A clone or a pull can put anything into .ait/bin, but nothing into git's own directory, where ait keeps a copy of
# each wrapper that it wrote. Returns 1 if there are no wrappers, and 2 if some file is not one of them.
function _ait_verify
    set -l files $_ait_root/.ait/bin/*
    set -q files[1]; or return 1
    for file in $files
        set -l kept $_ait_state/bin/(string replace -r '(?s).*/' '' -- $file | string collect)
        test -f $file -a -r $file -a ! -L $file -a -f $kept; or return 2
        set -l found (string escape --style=url <$file)
        set -l copy (string escape --style=url <$kept)
        test "$found" = "$copy"; or return 2
    end
    return 0
end

# Puts this repository's wrappers first on PATH, and takes any others off it. It also runs when PATH changes, as
# direnv's prompt hook may come after this one.
function _ait_update --on-event fish_prompt --on-variable PWD --on-variable PATH
    status is-command-substitution; and return
    set -l before "$_ait_state"
    set -l wanted (string match -v -- '*/.ait/bin' $PATH)
    set -l refused ''
    _ait_locate
    if test -n "$_ait_state"
        _ait_verify
        switch $status
            case 0
                string match -q '*:*' -- $_ait_root; or set -p wanted $_ait_root/.ait/bin
            case 2
                set refused $_ait_root
        end
        if test "$_ait_state" != "$before"
            command sh -c 'ait daemon start </dev/null >/dev/null 2>&1 &'
        end
    end
    if test -n "$refused" -a "$refused" != "$_ait_refused"
        echo "ait: .ait/bin has a file that ait did not write, so agents run without ait here; see 'ait doctor'" >&2
    end
    set -g _ait_refused $refused
    test "$PATH" = (string join : -- $wanted); or set -gx PATH $wanted
end

# Takes a variable's name and two entries, and replaces the first by the second. Whatever else is in it stays.
function _ait_replace --argument-names _ait_name _ait_old _ait_new
    # With every colon doubled, two neighbours do not share one.
    set -l _ait_parts (string replace -a : :: -- "$$_ait_name" $_ait_old $_ait_new)
    test (count $_ait_parts) = 3; or return 0
    set -l _ait_value (string replace -a -- ":$_ait_parts[2]:" ":$_ait_parts[3]:" ":$_ait_parts[1]:"); or return 0
    set -gx $_ait_name (string replace -a :: : -- (string replace -r '^:(.*):$' '$1' -- $_ait_value))
end

# _ait_replacements holds four words for each replacement that 'ait switch' has asked for: the worktree, the variable,
# its entry outside the worktree and its entry inside. This calls a function with each four.
function _ait_each --argument-names action
    set -l rest $_ait_replacements
    while set -q rest[4]
        $action $rest[1..4]
        set -e rest[1..4]
    end
end

function _ait_note
    set -l here (builtin pwd -P 2>/dev/null)
    set -l start (string sub -l (string length -- "$argv[1]/") -- "$here/")
    test "$start" = "$argv[1]/" -a -e "$argv[1]/.git"; and set -ga _ait_now $argv[1]
end

function _ait_apply
    contains -- $argv[1] $_ait_now; and _ait_replace $argv[2..4]
end

function _ait_revert
    _ait_replace $argv[2] $argv[4] $argv[3]
end

# When direnv unloads a file, it resets PATH, and so drops an environment that was activated by hand.
function _ait_reactivate
    test $argv[2] = PATH; and contains -- "$VIRTUAL_ENV/bin" $argv[3] (string split : -- $argv[4]); or return
    contains -- $VIRTUAL_ENV/bin $PATH; or set -gx PATH $VIRTUAL_ENV/bin $PATH
end

# Points the variables into the worktree that the shell is in, and out of all others. It acts only when the shell has
# entered or left one, or direnv has run, which may bring back values that it saved earlier. direnv's hooks may come
# after this one, so it also runs before each command.
function _ait_update_variables --on-event fish_prompt --on-event fish_preexec --on-variable PWD
    set -g _ait_now
    _ait_each _ait_note
    test "$_ait_now" != "$_ait_applied" -o "$DIRENV_DIFF" != "$_ait_direnv"; or return 0
    _ait_each _ait_revert
    _ait_each _ait_apply
    test "$DIRENV_DIFF" != "$_ait_direnv" -a -n "$VIRTUAL_ENV"; and _ait_each _ait_reactivate
    set -g _ait_applied "$_ait_now"
    set -g _ait_direnv "$DIRENV_DIFF"
end

# Takes what 'ait switch' wrote, which is a worktree and its replacements, and records it.
function _ait_record --argument-names place
    set -l rest $_ait_replacements
    set -g _ait_replacements
    while set -q rest[4]
        test $rest[1] = $place; or set -a _ait_replacements $rest[1..4]
        set -e rest[1..4]
    end
    while set -q argv[4]
        set -a _ait_replacements $argv[1..4]
        set -e argv[2..4]
    end
end

# A program cannot change its shell's directory, so 'ait switch' leaves the place in a file.
function ait
    set -l file ''
    set -l place ''
    set -l root "$_ait_root"
    if contains -- switch $argv
        set file (command mktemp); or return
        # The new place's variables are derived from the user's own, not from the last worktree's.
        _ait_each _ait_revert
        set -g _ait_applied ''
    end
    AIT_SHELL=fish AIT_CD_FILE=$file command ait $argv
    set -l result $status
    if test -n "$file"
        set -l fields (string split0 <$file)
        if set -q fields[1]
            set place $fields[1]
            _ait_record $fields
        end
        command rm -f -- $file
    end
    # The worktree that the shell was in may just have been promoted or discarded.
    test -n "$place" -o -d "$PWD"; or set place $root
    if test -n "$place"
        cd $place; or set result 1
    end
    _ait_update_variables
    _ait_update
    return $result
end
