version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - forbidigo
    - misspell
    - nolintlint
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    errcheck:
      # Text for a terminal: there is nowhere to report that it was not shown.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    forbidigo:
      forbid:
        - pattern: ^(floats\.Sum|stat\.(Mean|MeanStdDev|StdDev))$
          msg: its last bit depends on memory alignment; use internal/numeric
  exclusions:
    rules:
      - path: _test\.go
        linters: [forbidigo]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
