- id: lint-refspecs
  name: lint-refspecs
  description: Checks the git push, fetch and pull commands in the staged files.
  entry: lint-refspecs --
  language: node
  require_serial: true

- id: lint-refspecs-config
  name: lint-refspecs (git config)
  description: Checks the repository's git config and hooks, which are never staged.
  entry: lint-refspecs -- .git
  language: node
  always_run: true
  pass_filenames: false
