version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - forbidigo
    - misspell
    - nolintlint
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    depguard:
      rules:
        # The floors, from the top: command, scenarios, actor, algorithms beside network, internal.
        # Each names what it may import of this module, so that a new folder is refused until it has a floor.
        command:
          list-mode: lax
          files: ["${config-path}/command/**"]
          allow:
            - example.com/starling/command
            - example.com/starling/scenarios
            - example.com/starling/actor
            - example.com/starling/algorithms
            - example.com/starling/network
            - example.com/starling/internal
          deny:
            - pkg: example.com/starling
              desc: import only from this floor and those below it
        scenarios:
          list-mode: lax
          files: ["${config-path}/scenarios/**", "!${config-path}/scenarios/command/*.go"]
          allow:
            - example.com/starling/scenarios
            - example.com/starling/actor
            - example.com/starling/algorithms
            - example.com/starling/network
            - example.com/starling/internal
          deny:
            - pkg: example.com/starling
              desc: import only from this floor and those below it
        actor:
          list-mode: lax
          files: ["${config-path}/actor/**"]
          allow:
            - example.com/starling/actor
            - example.com/starling/algorithms
            - example.com/starling/network
            - example.com/starling/internal
          deny:
            - pkg: example.com/starling
              desc: import only from this floor and those below it
        algorithms:
          list-mode: lax
          files: ["${config-path}/algorithms/**"]
          allow:
            - example.com/starling/algorithms
            - example.com/starling/internal
          deny:
            - pkg: example.com/starling
              desc: algorithms imports only itself and internal
        network:
          list-mode: lax
          files: ["${config-path}/network/**"]
          allow:
            - example.com/starling/network
            - example.com/starling/internal
          deny:
            - pkg: example.com/starling
              desc: network imports only itself and internal
        internal:
          list-mode: lax
          files: ["${config-path}/internal/**"]
          allow:
            - example.com/starling/internal
          deny:
            - pkg: example.com/starling
              desc: internal is the lowest floor
        # The one way up, kept for programs that import the command line by its released path.
        forwarder:
          list-mode: lax
          files: ["${config-path}/scenarios/command/*.go"]
          allow:
            - example.com/starling/command$
            - example.com/starling/scenarios$
            - example.com/starling/scenarios/command$
          deny:
            - pkg: example.com/starling
              desc: scenarios/command only forwards to command
        not-through-the-forwarder:
          list-mode: lax
          files: ["${config-path}/scenarios/**", "!${config-path}/scenarios/command/*.go"]
          deny:
            - pkg: example.com/starling/scenarios/command$
              desc: it leads up to the command floor
        stages:
          list-mode: lax
          files: ["${config-path}/scenarios/internal/**"]
          deny:
            - pkg: example.com/starling/scenarios$
              desc: a stage takes the values that it needs, not the Spec or the Plan
        eigen-solvers:
          list-mode: lax
          files: ["${config-path}/network/internal/**"]
          deny:
            - pkg: example.com/starling/network$
              desc: a solver takes a matrix, and knows nothing of graphs
        actor-has-no-io:
          list-mode: lax
          files: ["${config-path}/actor/**"]
          deny:
            - pkg: github.com/prometheus
              desc: metrics belong to the command floor
            - pkg: github.com/nats-io
              desc: the cluster belongs to the command floor
            - pkg: os
              desc: actor knows nothing of files
        algorithms-are-pure:
          list-mode: lax
          files: ["${config-path}/algorithms/**"]
          deny:
            - pkg: os
              desc: an update law does no I/O
            - pkg: net
              desc: an update law does no I/O
            - pkg: time
              desc: an update law has no clock
            - pkg: sync
              desc: only its own agent's goroutine touches an update law
    errcheck:
      # Text for a terminal: there is nowhere to report that it was not shown.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    forbidigo:
      forbid:
        # floats.Sum, and what calls it on the values. The rest of floats adds in a fixed order.
        - pattern: ^(floats\.Sum|stat\.((Pop)?(Mean)?(StdDev|Variance)|Mean|(Bivariate)?Moment|(Correlation|Covariance)(Matrix)?|ExKurtosis|Skew|LinearRegression|RSquared|PC|CC))$
          msg: its last bit depends on memory alignment; use internal/numeric
  exclusions:
    rules:
      - path: _test\.go
        linters: [forbidigo]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
