package main

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"github.com/ortutor/ortutor/cmd/ortutor/internal/class"
	"github.com/ortutor/ortutor/cmd/ortutor/internal/meter"
	"github.com/ortutor/ortutor/engine"
)

// addDrawFlags adds the flags that choose a practice problem. Without --seed the seed is random.
func addDrawFlags(cmd *cobra.Command) *engine.Draw {
	d := &engine.Draw{}
	cmd.Flags().Uint64Var(&d.Seed, "seed", 0, "the same `number` always gives the same problem; random if left out")
	cmd.Flags().IntVar(&d.Level, "level", 1, "how hard: 1, 2 or 3")
	cmd.Flags().StringVar(&d.Twist, "twist", "", "a special `case`, such as degenerate or unbounded")
	d.Seed = rand.Uint64N(1_000_000)
	complete(cmd, "level", cobra.FixedCompletions([]string{"1", "2", "3"}, cobra.ShellCompDirectiveNoFileComp))
	complete(cmd, "twist", func(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
		var m engine.Method
		if len(args) > 0 {
			m, _ = engine.Lookup(args[0]) // an unknown method has no twists to offer
		}
		return m.Twists, cobra.ShellCompDirectiveNoFileComp
	})
	return d
}

func newGenerate() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate METHOD",
		Short: "Print a new problem, or write one for each student",
		Long: `Print a problem file with numbers that are pleasant by hand.

With --out DIR, write --count different problems to DIR/problems and their worked
keys to DIR/keys. Hand out DIR/problems only. No file is ever overwritten.`,
		Example: `  ortutor generate bisection --seed 7
  ortutor generate simplex --level 2 --twist unbounded
  ortutor generate simplex --count 30 --out week3`,
		Args:              needs(`a method; "ortutor methods" lists them`),
		ValidArgsFunction: completeMethodArg,
	}
	draw := addDrawFlags(cmd)
	count := cmd.Flags().Int("count", 1, "how many students; needs --out")
	out := cmd.Flags().String("out", "", "the `folder` for the problems and their keys")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case *out != "":
			return assign(cmd, class.Homework{Method: args[0], Draw: *draw, Count: *count}, *out)
		case *count != 1:
			return errors.New("--count writes a file for each student, so it needs a folder\nAdd --out DIR")
		}
		text, err := class.Problem(args[0], *draw)
		if err == nil {
			_, err = io.WriteString(cmd.OutOrStdout(), text)
		}
		return err
	}
	return cmd
}

func assign(cmd *cobra.Command, h class.Homework, dir string) error {
	m := meter.Start(cmd.ErrOrStderr(), "Generating", h.Count)
	problems, keys, err := h.Write(cmd.Context(), dir, m.Advance)
	if m.Stop(); err != nil {
		return err
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "To hand out:  %s (%d, from seed %d)\nTo keep:      %s\nTo mark:      ortutor check FOLDER --problem %[1]s\n",
		problems, h.Count, h.Draw.Seed, keys)
	return err
}
