package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ortutor/ortutor/cmd/ortutor/internal/files"
	"github.com/ortutor/ortutor/engine"
)

// problemFlags are the flags of every command that reads a problem file.
type problemFlags struct {
	method, encoding string
	set              repeated
}

func addProblemFlags(cmd *cobra.Command) *problemFlags {
	f := &problemFlags{}
	cmd.Flags().StringVar(&f.method, "method", "", "use this `method`, whatever the file says")
	cmd.Flags().Var(&f.set, "set", "override a `key=value` of the file; may be repeated")
	cmd.Flags().StringVar(&f.encoding, "encoding", "", "the file's `encoding`, such as cp1251; guessed if left out")
	complete(cmd, "method", completeMethods)
	return f
}

// reader reads files as the flags ask.
func (f *problemFlags) reader(cmd *cobra.Command) (files.Reader, error) {
	r := files.Reader{Stdin: cmd.InOrStdin(), Encoding: f.encoding, Set: map[string]string{}}
	for _, pair := range f.set {
		key, value, ok := strings.Cut(pair, "=")
		if key = strings.ToLower(strings.TrimSpace(key)); !ok || key == "" {
			return r, fmt.Errorf("--set %q is not key=value\nWrite it as in --set tolerance=0.01", pair)
		}
		r.Set[key] = strings.TrimSpace(value)
	}
	if f.method != "" {
		r.Set["method"] = f.method
	}
	return r, nil
}

// source reads a file, or standard input for "-".
func (f *problemFlags) source(cmd *cobra.Command, path string) (engine.Source, error) {
	r, err := f.reader(cmd)
	if err != nil {
		return engine.Source{}, err
	}
	return r.Source(cmd.Context(), path)
}

// problem reads and parses a file, or standard input for "-".
func (f *problemFlags) problem(cmd *cobra.Command, path string) (*engine.Problem, error) {
	src, err := f.source(cmd, path)
	if err != nil {
		return nil, err
	}
	return engine.Parse(src)
}

// repeated is a flag that may be given many times. pflag's own sets up a CSV writer for each, at every start.
type repeated []string

func (r *repeated) String() string { return strings.Join(*r, " ") }
func (r *repeated) Type() string   { return "stringArray" }

func (r *repeated) Set(value string) error {
	*r = append(*r, value)
	return nil
}

// choice is a flag that takes one of a few words.
type choice struct {
	value   string
	options []string
}

// addChoice adds such a flag. The first option is its default.
func addChoice(cmd *cobra.Command, name string, options ...string) *choice {
	c := &choice{options[0], options}
	cmd.Flags().Var(c, name, strings.Join(options, ", "))
	complete(cmd, name, cobra.FixedCompletions(options, cobra.ShellCompDirectiveNoFileComp))
	return c
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return "name" }

func (c *choice) Set(value string) error {
	if value = strings.ToLower(value); !slices.Contains(c.options, value) {
		return errors.New("choose one of " + strings.Join(c.options, ", "))
	}
	c.value = value
	return nil
}

func complete(cmd *cobra.Command, flag string, with cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(flag, with) // fails only for a flag that was never added
}

func completeMethods(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	for _, m := range engine.Methods() {
		names = append(names, cobra.CompletionWithDesc(m.Name, m.Title))
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// completeMethodArg completes a command whose one argument is a method.
func completeMethodArg(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return completeMethods(cmd, args, typed)
}

// needs asks for exactly one argument, and says what it is.
func needs(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return fmt.Errorf("%s needs %s", cmd.Name(), what)
		case len(args) > 1:
			return fmt.Errorf("%s takes one argument, so %q is one too many", cmd.Name(), args[1])
		}
		return nil
	}
}
