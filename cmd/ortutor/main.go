// Command ortutor is a terminal tutor for operations research.
package main

import (
	"context"
	"fmt"
	"os"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/report"
	"github.com/ortutor/ortutor/engine/sheet"
)

func main() {
	if err := run(context.Background(), os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

func run(ctx context.Context, args []string) error {
	if len(args) < 2 {
		return fmt.Errorf("usage: ortutor solve|check FILE [--format json|work]")
	}
	data, err := os.ReadFile(args[1])
	if err != nil {
		return err
	}
	src := engine.Source{Name: args[1], Data: data}
	if args[0] == "check" {
		m := engine.Check(ctx, src, nil)
		if err := report.MarkingsJSON(os.Stdout, []sheet.Marking{m}); err != nil || m.Grade == sheet.Correct || m.Problem != nil {
			return m.Problem
		}
		os.Exit(1)
	}
	p, err := engine.Parse(src)
	if err != nil {
		return err
	}
	if args[len(args)-1] == "work" {
		work, err := engine.Work(ctx, p)
		fmt.Print(work)
		return err
	}
	s, err := engine.Answer(ctx, p)
	if err != nil {
		return err
	}
	return report.JSON(os.Stdout, s)
}
