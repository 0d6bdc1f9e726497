# shellcheck shell=bash
# Bash completion for imsconf. Options, rules and test cases come from the command itself.

_imsconf() {
    local command=$1 word=$2 previous=$3 choices
    # Bash splits --format=json into three words.
    if [ "${COMP_WORDS[COMP_CWORD]}" = = ]; then
        word=
    elif [ "$previous" = = ]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    case $previous in
    -f | --format) choices="text json junit html" ;;
    --scope) choices="emergency all" ;;
    -t | --test-case) choices="auto $("$command" --list-test-cases 2>/dev/null | awk '{print $1}')" ;;
    --explain)
        choices="$("$command" --list-rules 2>/dev/null | awk '{print $2}')
                 $("$command" --list-test-cases 2>/dev/null | awk '{print $1}')"
        ;;
    -i | --interface) choices=$(tshark -D 2>/dev/null | awk '{print $2}') ;;
    *) [[ $word == -* ]] && choices=$("$command" --help 2>/dev/null | grep -oE -- '--[a-z-]+') ;;
    esac
    # Where there is no choice, bash offers file names.
    mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word" | sort -u)
}

complete -o default -F _imsconf imsconf
