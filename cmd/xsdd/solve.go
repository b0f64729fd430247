package main

import "github.com/spf13/cobra"

func (a *app) solveCommand() *cobra.Command {
	cmd := a.answering(&cobra.Command{
		Use:   "solve MODEL [QUERIES...]",
		Short: "Compile a model and answer queries, writing no file",
		Long: `Solve prints the weighted model integral of MODEL, and the answers to the query
files and -e terms in the order given. With neither, it answers the queries
that stand in the model.

To ask about one model many times, use compile and then query.`,
		Example: `  xsdd solve model.smt2
  xsdd solve model.smt2 -e '(> x 1)' --exact --json`,
		Args: someFiles("MODEL"),
	})
	a.addEngineFlag(cmd)
	return cmd
}
