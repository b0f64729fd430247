package xsdd_test

import (
	"context"
	"fmt"
	"log"

	"github.com/xsdd-go/xsdd"
)

// uniformTriangle compiles the uniform distribution on 0 ≤ x ≤ y ≤ 1.
func uniformTriangle() *xsdd.Compiled {
	m, err := xsdd.Parse("triangle", "(declare-const x Real) (declare-const y Real) (assert (<= 0 x y 1))")
	if err != nil {
		log.Fatal(err)
	}
	c, err := xsdd.Compile(context.Background(), m, xsdd.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return c
}

// On the triangle 0 ≤ x ≤ y ≤ 1, y has the density 2y.
func ExampleCompiled_Marginal() {
	c := uniformTriangle()
	y, err := c.Marginal(context.Background(), c.Model().Lookup("y"), nil, xsdd.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range y.Pieces() {
		fmt.Println("from", p.From, "to", p.To, "with coefficients", p.Density)
	}
	fmt.Printf("mean %.4f, lower quartile %.4f\n", y.Mean().Float64(), y.Quantile(0.25))
	// Output:
	// from 0/1 to 1/1 with coefficients [0/1 2/1]
	// mean 0.6667, lower quartile 0.5000
}

// The triangle 0 ≤ x ≤ y ≤ 1 fills one quarter of the square, and halves two more.
func ExampleCompiled_Grid() {
	c := uniformTriangle()
	x, y := c.Model().Lookup("x"), c.Model().Lookup("y")
	grid, err := c.Grid(context.Background(), x, y, nil, 2, xsdd.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(grid.X, grid.P)
	// Output: [0 0.5 1] [[0.25 0.5] [0 0.25]]
}

// Draw from a corner that holds one millionth of the triangle 0 ≤ x ≤ y ≤ 1.
func ExampleCompiled_Sample() {
	c := uniformTriangle()
	corner, err := xsdd.ParseTerm(c.Model(), "evidence", "(<= y 0.001)")
	if err != nil {
		log.Fatal(err)
	}
	inside := 0
	err = c.Sample(context.Background(), 100, 1, corner, xsdd.Options{}, func(row []float64) error {
		if x, y := row[0], row[1]; 0 <= x && x <= y && y <= 0.001 {
			inside++
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(inside, "draws in the corner")
	// Output: 100 draws in the corner
}
