package main

import "github.com/spf13/cobra"

func (a *app) queryCommand() *cobra.Command {
	return a.answering(&cobra.Command{
		Use:   "query FILE [QUERIES...]",
		Short: "Answer queries from a compiled model",
		Long: `Query prints the weighted model integral of FILE, and the answers to the query
files and -e terms in the order given. With neither, it answers the queries
that stood in the model.

FILE is what compile wrote. A model is accepted too, and is compiled first.`,
		Example: `  xsdd query model.xsdd queries.smt2
  xsdd query model.xsdd -e '(> x 1)' -e '(* x x)' --given '(< y 2)'`,
		Args: someFiles("FILE"),
	})
}
