#!/usr/bin/env bash
# Prints the manual page, pincer(1), made from the program's own help so that the two cannot differ.
#
# Usage: packaging/manual.sh [EMULATOR…] PROGRAM
set -euo pipefail
shopt -s inherit_errexit

program=("$@")

help_of() {
    "${program[@]}" "$@" --help
}

# Keeps the lines under a heading of the help.
section() {
    sed -n "/^$1:\$/,/^\$/{/^ /p}"
}

as_roff_text() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g"
}

# An entry is a term, and a description that follows two spaces or stands on the next line.
entries() {
    as_roff_text | sed -E -e 's/^  ([^ ]+)(( [^ ]+)*)/.TP\n\\fB\1\\fR\2/' -e 's/  +/\n\\\&/' -e 's/^\n//'
}

describe_command() {
    local help name
    help=$(help_of "$@")
    for name in $(section Commands <<<"$help" | awk '{ print $1 }'); do
        describe_command "$@" "$name"
    done
    [[ $help != *$'\nCommands:'* ]] || return 0

    sed -n 's/^Usage: \(.*\)/.SS "\1"/p' <<<"$help" | as_roff_text
    sed -n '1s/$/./p' <<<"$help" | as_roff_text
    [[ $help != *$'\nEngine parameters:'* ]] || echo "Takes the engine parameters."
    section '\(Positionals\|Options\)' <<<"$help" | sed '/^  -h,--help/d; /^  --log-level/d' | entries
    printf '%s\n' .PP Example: .RS .nf
    section Example <<<"$help" | sed 's/^ *//' | as_roff_text
    printf '%s\n' .fi .RE
}

version=$("${program[@]}" --version)
cat <<EOF
.TH PINCER 1 "" "${version% (*}" "User Commands"
.nh
.ad l
.SH NAME
pincer \- an engine for international draughts
.SH SYNOPSIS
.B pincer
.I COMMAND
.RI [ ARGUMENT ...]
.SH DESCRIPTION
Pincer plays and analyses international draughts, and its killer, breakthrough, Frisian and losing variants.
With no command, and input that is not a terminal, it speaks Hub 2 to a GUI or a bot.
A POSITION is a FEN or a Hub string.
Times are seconds, and scores are men.
.SH OPTIONS
EOF
help_of | section Options | entries
echo .SH COMMANDS
describe_command
echo '.SH "ENGINE PARAMETERS"'
echo "Each is also a key of the settings file. The defaults are those of hub."
help_of hub | section 'Engine parameters' | entries
cat <<'EOF'
.SH ENVIRONMENT
.TP
.B PINCER_CPU
The highest instruction set that a packaged binary may use: baseline, avx2, avx2\-pext or avx512.
.TP
.B PINCER_SETTINGS
The settings file to read instead of looking for one; empty for none.
.SH FILES
.TP
.BR pincer.ini ", " scan.ini
Settings, as lines of "name = value".
The commands that have \-\-no\-settings read the first that they find: in the working folder, beside the
program, or ~/.config/pincer/pincer.ini.
.TP
.B ~/.local/share/pincer
Endgame databases and kept games.
.SH "EXIT STATUS"
0 for success, 1 for bad data or a failed run, 2 for a wrong call.
.SH "SEE ALSO"
The full manual is in share/doc/pincer/docs, under the prefix of the installation.
EOF
