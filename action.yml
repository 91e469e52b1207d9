name: lint-refspecs
description: Finds the git push, fetch and pull commands that fail or lose work.

inputs:
  paths:
    description: Files and folders to lint, one on each line.
    default: .
  sarif-file:
    description: Where to write the SARIF report. It is written even when the step fails.
    default: lint-refspecs.sarif
  fail-on:
    description: The level that fails the step, one of error, warning, note and never. By default, what the settings say.
    default: ""
  baseline:
    description: A baseline file, whose findings are not reported.
    default: ""
  since:
    description: >-
      A ref or commit. Only findings that are new since then are annotated and fail the step.
      The checkout needs fetch-depth 0.
    default: ""

runs:
  using: composite
  steps:
    - shell: bash
      env:
        LINT_PATHS: ${{ inputs.paths }}
        LINT_SARIF_FILE: ${{ inputs.sarif-file }}
        LINT_FAIL_ON: ${{ inputs.fail-on }}
        LINT_BASELINE: ${{ inputs.baseline }}
        LINT_SINCE: ${{ inputs.since }}
      run: |
        paths=()
        while IFS= read -r path; do
          if [ -n "$path" ]; then paths+=("$path"); fi
        done <<< "${LINT_PATHS:-.}"

        # As a submodule, the action lies inside the repository. Its own files are none of the user's business.
        flags=(${LINT_BASELINE:+"--baseline=$LINT_BASELINE"})
        own=$(cd "$GITHUB_ACTION_PATH" && pwd -P)
        here=$(pwd -P)
        if [[ $own == "$here"/* ]]; then
          flags+=("--exclude=$(printf '%s' "${own#"$here"}" | sed 's/[][*?\\]/\\&/g')/")
        fi

        # npx runs in the action's own folder, so that no .npmrc or node_modules of the linted code has a say.
        deno=$(cd "$GITHUB_ACTION_PATH" && npx -y deno@2.9.6 eval 'console.log(Deno.execPath())')
        lint() {
          "$deno" run --quiet --no-prompt --allow-read --allow-write --allow-env ${LINT_SINCE:+--allow-run=git} \
            --config "$GITHUB_ACTION_PATH/deno.json" "$GITHUB_ACTION_PATH/cli.ts" \
            "${flags[@]}" "$@" -- "${paths[@]}"
        }
        # Code scanning closes each alert that a report lacks, so the SARIF file holds the old findings too.
        lint --format=sarif --output="$LINT_SARIF_FILE" --fail-on=never
        lint --format=github ${LINT_FAIL_ON:+"--fail-on=$LINT_FAIL_ON"} ${LINT_SINCE:+"--since=$LINT_SINCE"}
