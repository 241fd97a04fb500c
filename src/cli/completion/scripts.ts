/**
 * Each shell's script. It hands the line up to the cursor to `foundry completion <shell>`, and gets a line for each
 * candidate: the word, a tab and its description. `:files` or `:folders` leaves the work to the shell.
 */
export const SCRIPTS: Readonly<Record<string, string>> = {
  bash: `# foundry's completion for bash. Add to ~/.bashrc: eval "$(foundry completion bash)"
_foundry() {
  local word description
  COMPREPLY=()
  while IFS=$'\\t' read -r word description; do
    case $word in
      :files) compopt -o default 2>/dev/null ;;
      :folders) compopt -o dirnames 2>/dev/null ;;
      *=) COMPREPLY+=("$word"); compopt -o nospace 2>/dev/null ;;
      *) printf -v word %q "$word"; COMPREPLY+=("$word") ;;
    esac
  done < <(COMP_LINE=\${COMP_LINE:0:COMP_POINT} COMP_POINT= COMP_CWORD=0 foundry completion bash -- "$2" 2>/dev/null)
}
complete -F _foundry foundry
`,

  zsh: `#compdef foundry
# foundry's completion for zsh. Add to ~/.zshrc, after compinit: eval "$(foundry completion zsh)"
_foundry() {
  local word description
  local -a whole open
  COMP_LINE="\${words[1,CURRENT-1]} $QIPREFIX$PREFIX" COMP_POINT= foundry completion zsh 2>/dev/null |
    while IFS=$'\\t' read -r word description; do
      case $word in
        :files) compset -P '--*='; _files; return ;;
        :folders) _files -/; return ;;
        *=) open+=("\${word//:/\\\\:}\${description:+:$description}") ;;
        *) whole+=("\${word//:/\\\\:}\${description:+:$description}") ;;
      esac
    done
  _describe foundry whole -- open -S ''
}
if [[ $funcstack[1] == _foundry ]]; then _foundry "$@"; else compdef _foundry foundry; fi
`,

  fish: `# foundry's completion for fish. Add to ~/.config/fish/config.fish: foundry completion fish | source
function __foundry_candidates
    set -l line (commandline --current-process --cut-at-cursor | string collect)
    set -l found (COMP_LINE=$line COMP_POINT= foundry completion fish 2>/dev/null)
    switch "$found"
        case :files
            __fish_complete_path (commandline --current-token)
        case :folders
            __fish_complete_directories (commandline --current-token)
        case '*'
            string join -- \\n $found
    end
end
complete --command foundry --no-files --arguments '(__foundry_candidates)'
`,
};
