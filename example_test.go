package xsdd_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/model"
)

// Load a model, compile it, and answer the queries that stand in it.
func Example() {
	ctx := context.Background()
	m, err := xsdd.Load("examples/commute.smt2")
	if err != nil {
		log.Fatal(err)
	}
	c, err := xsdd.Compile(ctx, m, xsdd.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := c.Ask(ctx, m.Queries(), nil, xsdd.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, answer := range result.Answers {
		fmt.Printf("%s: %.5f\n", answer.Name, answer.Value.Float64())
	}
	// Output:
	// late: 0.30625
	// rain-if-late: 0.71429
	// minutes: 22.50000
}

// Build a model in code: the weight xy on the triangle 0 ≤ x ≤ y ≤ 1. Its
// integral is that of y³/2, or 1/8, and that of y·xy is 1/10.
func ExampleCompile() {
	m := model.New()
	x, y := m.Real("x"), m.Real("y")
	m.Assert(model.And(model.Le(model.Int(0), x), model.Le(x, y), model.Le(y, model.Int(1))))
	m.SetWeight(model.Mul(x, y))

	ctx, exact := context.Background(), xsdd.Options{Exact: true}
	c, err := xsdd.Compile(ctx, m, exact)
	if err != nil {
		log.Fatal(err)
	}
	result, err := c.Ask(ctx, []model.Query{{Term: y}}, nil, exact)
	if err != nil {
		log.Fatal(err)
	}
	wmi, _ := result.WMI.Exact()
	mean, _ := result.Answers[0].Value.Exact()
	fmt.Println("WMI =", wmi)
	fmt.Println("E[y] =", mean)
	// Output:
	// WMI = 1/8
	// E[y] = 4/5
}

// Save a compiled model, and open it as another process would. Under the weight
// x on [0, 2], the part beyond 1 holds 3/2 of the total 2.
func ExampleCompiled_Save() {
	ctx := context.Background()
	m, err := xsdd.Parse("ramp", "(declare-const x Real) (assert (<= 0 x 2)) (weight x)")
	if err != nil {
		log.Fatal(err)
	}
	c, err := xsdd.Compile(ctx, m, xsdd.Options{})
	if err != nil {
		log.Fatal(err)
	}
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(folder, "ramp.xsdd")
	if err := c.Save(ctx, path, xsdd.Options{}); err != nil {
		log.Fatal(err)
	}

	opened, err := xsdd.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	_ = os.RemoveAll(folder)
	queries, err := xsdd.ReadQueries(opened.Model(), "queries", strings.NewReader("(query (> x 1))"))
	if err != nil {
		log.Fatal(err)
	}
	result, err := opened.Ask(ctx, queries, nil, xsdd.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Answers[0].Name, result.Answers[0].Value)
	// Output: q1 0.75
}

// Put several questions under the same evidence. If x is uniform on [0, 4] and
// known to exceed 2, it is uniform on [2, 4].
func ExampleCompiled_Ask() {
	ctx := context.Background()
	m, err := xsdd.Parse("uniform", "(declare-const x Real) (assert (<= 0 x 4))")
	if err != nil {
		log.Fatal(err)
	}
	c, err := xsdd.Compile(ctx, m, xsdd.Options{})
	if err != nil {
		log.Fatal(err)
	}
	evidence, err := xsdd.ParseTerm(m, "evidence", "(> x 2)")
	if err != nil {
		log.Fatal(err)
	}
	x := m.Lookup("x")
	result, err := c.Ask(ctx, []model.Query{
		{Name: "P(x > 3)", Term: model.Gt(x, model.Int(3))},
		{Name: "E[x]", Term: x},
	}, evidence, xsdd.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, answer := range result.Answers {
		fmt.Println(answer.Name, "=", answer.Value)
	}
	// Output:
	// P(x > 3) = 0.5
	// E[x] = 3
}
