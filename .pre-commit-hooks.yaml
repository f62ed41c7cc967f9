# For https://pre-commit.com. The hooks run the `while-ls` that is on the path.
- id: while-ls-check
  name: while-ls check
  description: Report errors, dead code and redundant expressions in WHILE programs
  entry: while-ls check
  language: system
  files: '(?i)\.(while|slc|wh|whl|imp)$'
  exclude: '-(py|cp)[0-9][^/]*\.whl$' # Python's wheels
  require_serial: true
- id: while-ls-fmt
  name: while-ls fmt
  description: Format WHILE programs
  entry: while-ls fmt
  language: system
  files: '(?i)\.(while|slc|wh|whl|imp)$'
  exclude: '-(py|cp)[0-9][^/]*\.whl$' # Python's wheels
  require_serial: true
