package value

import "github.com/xsdd-go/xsdd/symbolic"

// Integrated is Numeric for a result in wide floating point. The size is the integral of the integrand's magnitude.
func Integrated(f, size symbolic.Float) Value { return Value{inexact: true, float: f, size: size} }
