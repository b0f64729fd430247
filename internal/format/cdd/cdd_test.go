package cdd_test

import (
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/testing/readtest"
)

// wedge is the triangle with the corners (0, 0), (3, 0) and (0, 2), in 6 lines.
const wedge = "begin\n3 3 integer\n0 1 0\n0 0 1\n6 -2 -3\nend\n"

const points = "V-representation\nbegin\n"

// The expected volumes are those of triangles and intervals.
func TestVolumesOfInequalities(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{wedge, "3"},
		{"name: a wedge\n* V-representation\n# linearity 1 1\nwe begin with no linearity here\nH-representation\ndigits 50\n" + wedge, "3"},
		{"hull\nH-representation\n" + wedge, "3"},
		{wedge + "maximize\n0 1 1\nincidence\n*Totals: project 1 1\nlinearity 0", "3"},
		{"H-representation BEGIN 3 3 integer 0 1 0 0 0\n1 6 * a comment\n-2 -3 END", "3"},
		{"begin\n*****\n***** 3 rational\nF#1 B#1 h=0\n0 1 0\n0 0 1\n1 -1/3 -1/2\nend", "3"},
		{"nonnegative\nbegin\n1 3 integer\n6 -2 -3\nend", "3"},
		{"begin\n2 2 real\n1.000000000E-01 1\n+.2 -1.\nend", "3/10"},
		{"begin\n2 2 integer\n-1 1\n0 -1\nend", "0"},
		{"linearity 1 1\nbegin\n4 2 integer\n0 0\n1 0\n0 1\n1 -1\nend", "1"},
		{"begin\n1 2 integer\n-1 0\nend", "0"},
	} {
		if warnings := readtest.WMI(t, c.text, c.want); len(warnings) > 0 {
			t.Errorf("%s: %v", c.text, warnings)
		}
	}
}

// The expected volumes are those of a kite, an interval and flat figures.
func TestVolumesOfHulls(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{points + "6 3 real\n1 -1 0\n1 0 1/2\n1 3 0\n1 0 -0.5\n1 0 0\n1 3 0\nend\nvolume", "2"},
		{"hull\nbegin\n***** 2 integer\n2 1\n1 4\nend", "7/2"},
		{points + "3 3 integer\n1 0 0\n1 1 1\n1 2 2\nend", "0"},
		{points + "1 3 integer\n1 5 5\nend", "0"},
		{points + "0 3 integer\nend", "0"},
	} {
		readtest.WMI(t, c.text, c.want)
	}
}

// As a definition, the first row would give the length 2 of a side.
func TestAnEquationLeavesNoVolumeAndWarns(t *testing.T) {
	for _, c := range []struct{ text, at string }{
		{"linearity 1 1\n" + wedge, "m:4:1: "},
		{"equality 1\n3\n" + wedge, "m:7:1: "},
		{wedge + "verbose linearity 1 2", "m:4:1: "},
	} {
		if warnings := readtest.WMI(t, c.text, "0"); len(warnings) != 1 || !strings.HasPrefix(warnings[0].Error(), c.at) {
			t.Errorf("%s:\n got %v\nwant a warning at %s", c.text, warnings, c.at)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ text, at, phrase string }{
		{"H-representation\n1 2 integer\n", "3:1", "without the line begin"},
		{"begin\n1 2 integer\n0 1\n", "1:1", "no end"},
		{"begin\n", "2:1", "number of rows"},
		{"begin\n-1 2 integer\nend", "2:1", "number of rows"},
		{"begin\n1 1 integer\n1\nend", "2:3", "at least 2 columns"},
		{"begin\n1 2\n0 1\nend", "3:1", "integer, rational or real"},
		{"begin\n1 1000000000000000000 integer\nend", "2:3", "limit"},
		{"begin\n1000000000000000000 2 integer\n0 1\nend", "2:1", "make 1 rows"},
		{"begin\n1 2 integer\n0 1\n1 -1\nend", "2:1", "make 2 rows"},
		{"begin\n3 3 integer\n0 1 0\n0 1\n6 -2 -3\nend", "4:1", "another count, 2"},
		{"begin\n***** 3 integer\n0 1 0 0 end", "3:7", "1 of its 3"},
		{"begin\n1 2 real\n0,5 1\nend", "3:1", "decimal comma"},
		{"begin\n1 2 real\n1\u2009000 1\nend", "3:1", "thousands"},
		{"begin\n1 2 real\n1/0 1\nend", "3:1", "division by zero"},
		{"begin\n1 2 real\n1e999999999 1\nend", "3:1", "limit"},
		{"begin\n1 2 real\nNaN 1\nend", "3:1", "expected a number"},
		{"linearity 2 1\n" + wedge, "1:11", "they are 1"},
		{"linearity 1 1 2\n" + wedge, "1:11", "they are 2"},
		{"linearity 1000000000000000000 1\n" + wedge, "1:11", "they are 1"},
		{"linearity 1 4\n" + wedge, "1:13", "no row 4"},
		{"linearity 1 0\n" + wedge, "1:13", "no row 0"},
		{"linearty 1 1\n" + wedge, "1:1", "did you mean linearity?"},
		{"V-represenation\n" + wedge, "1:1", "did you mean V-representation?"},
		{"V representation\n" + wedge, "1:1", "did you mean V-representation?"},
		{"non-negative\n" + wedge, "1:1", "did you mean nonnegative?"},
		{"nonnegative things\n" + wedge, "1:1", "line of its own"},
		{"H-representation\nV-representation\n" + wedge, "2:1", "already"},
		{"project 1 1\n" + wedge, "1:1", "another polyhedron"},
		{wedge + "extract", "7:1", "another polyhedron"},
		{wedge + "nonnegative", "7:1", "before begin"},
		{wedge + "hull", "7:1", "before begin"},
		{wedge + wedge, "7:1", "second matrix"},
		{points + "2 2 integer\n1 0\n0 1\nend", "5:1", "ray, so the volume is infinite"},
		{points + "2 2 integer\n1 0\n0 1\nend\nlinearity 1 2", "5:1", "line, so the volume is infinite"},
		{points + "1 2 integer\n-1 1\nend", "4:1", "a point starts with 1"},
		{"nonnegative\n" + points + "0 2 integer\nend", "1:1", "lists points"},
	} {
		readtest.Refused(t, c.text, c.at, c.phrase)
	}
}
