version: "2"

run:
  tests: true
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - depguard
    - gocritic
    - revive
  settings:
    depguard:
      # The layers of docs/architecture.md, from the top. Each denies the one above it and all that that one denies.
      rules:
        serve:
          files: ["${config-path}/internal/serve/**", "!$test"]
          deny: [&cmd {pkg: "github.com/xsdd-go/xsdd/cmd", desc: &above "it stands above this package; see docs/architecture.md"},
            &tools {pkg: "github.com/xsdd-go/xsdd/internal/tools", desc: *above},
            &testing {pkg: "github.com/xsdd-go/xsdd/internal/testing", desc: *above}]
        report:
          files: ["${config-path}/internal/report/**", "${config-path}/internal/preview/**", "!$test"]
          deny: [&serve {pkg: "github.com/xsdd-go/xsdd/internal/serve", desc: *above},
            *testing, *tools, *cmd]
        library:
          files: ["${config-path}/*.go", "!$test"]
          deny: [&report {pkg: "github.com/xsdd-go/xsdd/internal/report", desc: *above},
            &preview {pkg: "github.com/xsdd-go/xsdd/internal/preview", desc: *above},
            *serve, *testing, *tools, *cmd]
        cluster:
          files: ["${config-path}/internal/cluster/**", "!$test"]
          deny: [&root {pkg: "github.com/xsdd-go/xsdd$", desc: *above},
            *report, *preview, *serve, *testing, *tools, *cmd]
        format:
          files: ["${config-path}/internal/format/**", "!$test"]
          deny: [&cluster {pkg: "github.com/xsdd-go/xsdd/internal/cluster", desc: *above},
            *root, *report, *preview, *serve, *testing, *tools, *cmd]
        query:
          files: ["${config-path}/internal/query/**", "!$test"]
          deny: [&format {pkg: "github.com/xsdd-go/xsdd/internal/format", desc: *above},
            *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        population:
          files: ["${config-path}/internal/population/**", "!$test"]
          deny: [&query {pkg: "github.com/xsdd-go/xsdd/internal/query", desc: *above},
            *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        sampler:
          files: ["${config-path}/internal/sampler/**", "!$test"]
          deny: [&population {pkg: "github.com/xsdd-go/xsdd/internal/population", desc: *above},
            *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        ground:
          files: ["${config-path}/internal/ground/**", "!$test"]
          deny: [&sampler {pkg: "github.com/xsdd-go/xsdd/internal/sampler", desc: *above},
            *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        plan:
          files: ["${config-path}/internal/plan/**", "!$test"]
          deny: [&ground {pkg: "github.com/xsdd-go/xsdd/internal/ground", desc: *above},
            *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        solver:
          files: ["${config-path}/internal/solver/**", "!$test"]
          deny: [&plan {pkg: "github.com/xsdd-go/xsdd/internal/plan", desc: *above},
            *ground, *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        factorize:
          files: ["${config-path}/factorize/**", "!$test"]
          deny: [&solver {pkg: "github.com/xsdd-go/xsdd/internal/solver", desc: *above},
            *plan, *ground, *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        compile:
          files: ["${config-path}/compile/**", "!$test"]
          deny: [&factorize {pkg: "github.com/xsdd-go/xsdd/factorize", desc: *above},
            *solver, *plan, *ground, *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        algebra:
          files: ["${config-path}/internal/algebra/**", "!$test"]
          deny: [&compile {pkg: "github.com/xsdd-go/xsdd/compile", desc: *above},
            *factorize, *solver, *plan, *ground, *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        region:
          files: ["${config-path}/internal/region/**", "!$test"]
          deny: [&algebra {pkg: "github.com/xsdd-go/xsdd/internal/algebra", desc: *above},
            *compile, *factorize, *solver, *plan, *ground, *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        ir:
          files: ["${config-path}/internal/ir/**", "!$test"]
          deny: [&region {pkg: "github.com/xsdd-go/xsdd/internal/region", desc: *above},
            *algebra, *compile, *factorize, *solver, *plan, *ground, *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        diagrams:
          files: ["${config-path}/sdd/**", "${config-path}/xadd/**", "!$test"]
          deny: [&ir {pkg: "github.com/xsdd-go/xsdd/internal/ir", desc: *above},
            *region, *algebra, *compile, *factorize, *solver, *plan, *ground, *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        terms:
          files: ["${config-path}/model/**", "${config-path}/internal/distribution/**", "${config-path}/internal/value/**", "${config-path}/internal/geometry/**", "!$test"]
          deny: [&sdd {pkg: "github.com/xsdd-go/xsdd/sdd", desc: *above},
            &xadd {pkg: "github.com/xsdd-go/xsdd/xadd", desc: *above},
            *ir, *region, *algebra, *compile, *factorize, *solver, *plan, *ground, *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        symbolic:
          files: ["${config-path}/symbolic/**", "!$test"]
          deny: [&model {pkg: "github.com/xsdd-go/xsdd/model", desc: *above},
            &distribution {pkg: "github.com/xsdd-go/xsdd/internal/distribution", desc: *above},
            &value {pkg: "github.com/xsdd-go/xsdd/internal/value", desc: *above},
            &geometry {pkg: "github.com/xsdd-go/xsdd/internal/geometry", desc: *above},
            *xadd, *sdd, *ir, *region, *algebra, *compile, *factorize, *solver, *plan, *ground, *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]
        base:
          files: ["${config-path}/internal/base/**", "!$test"]
          deny: [&symbolic {pkg: "github.com/xsdd-go/xsdd/symbolic", desc: *above},
            *geometry, *value, *distribution, *model, *xadd, *sdd, *ir, *region, *algebra, *compile, *factorize, *solver, *plan, *ground, *sampler, *population, *query, *format, *cluster, *root, *report, *preview, *serve, *testing, *tools, *cmd]

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
