package main

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/ortutor/ortutor/cmd/ortutor/internal/meter"
	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/report"
	"github.com/ortutor/ortutor/engine/sheet"
)

type solveFlags struct {
	format               *choice
	answer, steps, blank bool
}

func newSolve() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Print the worked solution of a problem",
		Long: `Work a problem by the rule, and print every table with the reason for every step.
A FILE of "-" is standard input. An infeasible or failed problem is a result,
so the exit status is 0.`,
		Example: `  ortutor solve problem.or
  ortutor solve problem.or --answer
  ortutor solve problem.or --format html > handout.html
  ortutor solve problem.or --blank > worksheet.or`,
		Args: needs(`a problem file, or "-" for standard input`),
	}
	input := addProblemFlags(cmd)
	f := solveFlags{format: addChoice(cmd, "format", "text", "json", "markdown", "latex", "html", "work")}
	cmd.Flags().BoolVar(&f.answer, "answer", false, "print the result without the steps")
	cmd.Flags().BoolVar(&f.steps, "steps", false, "add the steps and their tables to JSON")
	cmd.Flags().BoolVar(&f.blank, "blank", false, "print a worksheet: the work format with empty cells")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if f.blank && !cmd.Flags().Changed("format") {
			f.format.value = "work"
		}
		if err := f.conflict(); err != nil {
			return err
		}
		p, err := input.problem(cmd, args[0])
		if err != nil {
			return err
		}
		var out bytes.Buffer
		m := meter.Start(cmd.ErrOrStderr(), f.doing(), 0)
		err = f.print(cmd.Context(), &out, p)
		if m.Stop(); err == nil {
			_, err = out.WriteTo(cmd.OutOrStdout())
		}
		return err
	}
	return cmd
}

func (f solveFlags) conflict() error {
	switch work := f.format.value == "work"; {
	case f.answer && f.steps:
		return errors.New("--answer leaves the steps out and --steps puts them in\nGive one of the two")
	case f.blank && !work:
		return errors.New("--blank prints a worksheet, which is in the work format\nLeave --format out")
	case f.answer && work:
		return errors.New("written work is made of steps, which --answer leaves out\nGive one of the two")
	}
	return nil
}

// stepwise reports whether the output shows the working.
func (f solveFlags) stepwise() bool { return !f.answer && (f.format.value != "json" || f.steps) }

func (f solveFlags) doing() string {
	if f.stepwise() {
		return "Working every step; --answer is much faster"
	}
	return "Solving"
}

func (f solveFlags) print(ctx context.Context, w io.Writer, p *engine.Problem) error {
	if f.format.value == "work" {
		write := engine.Work
		if f.blank {
			write = engine.Worksheet
		}
		work, err := write(ctx, p)
		if err == nil {
			_, err = io.WriteString(w, work)
		}
		return err
	}
	solve := engine.Verdict
	if f.stepwise() {
		solve = engine.Solve
	} else if f.format.value == "json" { // the one format that prints the path
		solve = engine.Answer
	}
	s, err := solve(ctx, p)
	if err != nil {
		return err
	}
	return map[string]func(io.Writer, *sheet.Solution) error{
		"text": report.Text, "json": report.JSON, "markdown": report.Markdown, "latex": report.LaTeX, "html": report.HTML,
	}[f.format.value](w, s)
}
