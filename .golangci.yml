version: "2"
run:
  allow-serial-runners: true
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - nilnesserr
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
  settings:
    nolintlint:
      require-explanation: true
      require-specific: true
    # Imports point up the layout table in docs/architecture.md, never down.
    depguard:
      rules:
        triples:
          list-mode: strict
          files: ["**/triples/*.go", "!$test"]
          allow: [$gostd]
        vocab:
          files: ["**/vocab/**", "!$test"]
          deny:
            - pkg: github.com/lodestone-rdf/lodestone/triples/
        syntax:
          files: ["**/triples/syntax/**", "!$test"]
          deny:
            - pkg: github.com/lodestone-rdf/lodestone/triples/store
            - pkg: github.com/lodestone-rdf/lodestone/triples/sparql
        store:
          files: ["**/triples/store/**", "!$test"]
          deny:
            - pkg: github.com/lodestone-rdf/lodestone/triples/sparql
        rdf:
          files: ["**/triples/**", "**/vocab/**", "!$test"]
          deny:
            - pkg: github.com/lodestone-rdf/lodestone/shapes
            - pkg: github.com/lodestone-rdf/lodestone/mappers
            - pkg: github.com/lodestone-rdf/lodestone/api
        shapes:
          files: ["**/shapes/**", "!$test"]
          deny:
            - pkg: github.com/lodestone-rdf/lodestone/mappers
            - pkg: github.com/lodestone-rdf/lodestone/api
        mappers:
          files: ["**/mappers/**", "!$test"]
          deny:
            - pkg: github.com/lodestone-rdf/lodestone/triples/store
            - pkg: github.com/lodestone-rdf/lodestone/api
            - pkg: net/http
        registry:
          files: ["**/api/registry/**", "!$test"]
          deny:
            - pkg: github.com/gin-gonic/gin
        badger:
          files: ["!**/badgerkv/**"]
          deny:
            - pkg: github.com/dgraph-io/badger
        pgx:
          files: ["!**/pgkv/**", "!**/pgtest/**"]
          deny:
            - pkg: github.com/jackc/pgx
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/lodestone-rdf/lodestone]
