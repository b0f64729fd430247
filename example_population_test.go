package xsdd_test

import (
	"context"
	"fmt"
	"log"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/model"
)

// Each runner's time is uniform from 0 to 10. How likely is it that someone finishes within 1?
func Example_population() {
	m := model.New()
	runner := m.Sort("Runner", 2)
	time := m.DeclareAttribute(model.Attribute{Name: "time", Params: []model.Sort{runner}, Sort: model.Real})
	p := model.Bound(runner)
	m.Assert(model.Forall(p, model.And(model.Le(model.Int(0), time.Of(p)), model.Le(time.Of(p), model.Int(10)))))
	m.Ask(model.Query{Term: model.Exists(p, model.Lt(time.Of(p), model.Int(1)))})

	ctx := context.Background()
	c, err := xsdd.Compile(ctx, m, xsdd.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, n := range []int64{2, 30} {
		result, err := c.Ask(ctx, m.Queries(), nil, xsdd.Options{Sizes: map[string]int64{"Runner": n}})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d runners: %.4f\n", n, result.Answers[0].Value.Float64())
	}
	// Output:
	// 2 runners: 0.1900
	// 30 runners: 0.9576
}
