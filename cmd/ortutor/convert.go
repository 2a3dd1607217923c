package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/ortutor/ortutor/engine"
)

func newConvert() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Rewrite a problem as a problem file, or for a solver",
		Long: `Print a problem in another format. "or" is ortutor's own, and shows how any file
was read. "lp" (CPLEX LP) and "mps" take a linear model on to a full solver.`,
		Example: `  ortutor convert problem.or --to lp > problem.lp
  ortutor convert costs.csv --method modi > problem.or`,
		Args: needs(`a problem file, or "-" for standard input`),
	}
	input, to := addProblemFlags(cmd), addChoice(cmd, "to", "or", "lp", "mps")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		src, err := input.source(cmd, args[0])
		if err != nil {
			return err
		}
		text, err := engine.Convert(src, to.value)
		if err == nil {
			_, err = io.WriteString(cmd.OutOrStdout(), text)
		}
		return err
	}
	return cmd
}
