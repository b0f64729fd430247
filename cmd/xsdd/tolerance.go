package main

import (
	"errors"
	"math"
	"strconv"
)

// tolerance is the value of --tolerance, or 0 if it is not set.
type tolerance float64

func (t *tolerance) Set(text string) error {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x > 0) || math.IsInf(x, 0) {
		return errors.New("it must be a positive relative error, such as 1e-6")
	}
	*t = tolerance(x)
	return nil
}

func (t *tolerance) String() string { return floatText(float64(*t)) }

func (*tolerance) Type() string { return "error" }
