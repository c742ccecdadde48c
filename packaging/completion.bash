# shellcheck shell=bash
# Bash completion for pincer. It asks the program for its help, so it knows every command, flag and choice.

_pincer_commands() {
    sed -n '/^Commands:$/,/^$/s/^  \([a-z][^ ]*\).*/\1/p'
}

# _pincer_values FLAG: a flag takes `true|false`, or a NAME from the list that ends its description.
_pincer_values() {
    sed -nE "/^  $1 /{
        s/.* true\|false.*/true false/p
        /^  $1 NAME/{ /\)\$/!N; s/.*\((.*)\)\$/\1/; s/,//gp; }
    }"
}

_pincer() {
    local program=${1/#\~/$HOME} current=$2 previous=$3 command=() help word offers=
    help=$("$program" --help 2>/dev/null) || return
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        _pincer_commands <<<"$help" | grep -qxF -- "$word" || continue
        command+=("$word")
        help=$("$program" "${command[@]}" --help 2>/dev/null) || return
    done

    if [[ $current == -* ]]; then
        offers=$(sed -nE 's/^  (-.,)?(--[a-z0-9-]+).*/\2/p' <<<"$help")
    elif [[ $previous =~ ^--[a-z0-9-]+$ ]]; then
        offers=$(_pincer_values "$previous" <<<"$help")
    else
        offers=$(_pincer_commands <<<"$help")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$current")
}

# With nothing to offer, the shell completes file names.
complete -o default -F _pincer pincer
