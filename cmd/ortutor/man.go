package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
)

func newMan() *cobra.Command {
	return &cobra.Command{
		Use:               "man",
		Short:             "Print the manual page",
		Example:           "  ortutor man > ortutor.1",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := io.WriteString(cmd.OutOrStdout(), manual(cmd.Root()))
			return err
		},
	}
}

// manual is one page for all the commands. cobra/doc would write a page for each, and link two more libraries.
func manual(root *cobra.Command) string {
	var b strings.Builder
	fmt.Fprintf(&b, ".TH ORTUTOR 1 \"\" \"ortutor %s\"\n.SH NAME\nortutor \\- %s\n", roff(root.Version), roff(root.Short))
	b.WriteString(".SH SYNOPSIS\n.B ortutor\n[command] [flags]\n.SH DESCRIPTION\n")
	describe(&b, root)
	b.WriteString(".SH COMMANDS\n")
	var list func(*cobra.Command)
	list = func(parent *cobra.Command) {
		for _, cmd := range parent.Commands() {
			if !cmd.IsAvailableCommand() {
				continue
			}
			fmt.Fprintf(&b, ".SS %s\n%s.\n", roff(cmd.UseLine()), roff(cmd.Short))
			if describe(&b, cmd); cmd.Name() != "completion" {
				list(cmd)
			}
		}
	}
	list(root)
	b.WriteString(".SH ENVIRONMENT\n.TP\n.B ORTUTOR_HOME\nThe folder where progress is kept.\n.TP\n.B NO_COLOR\nIf set, no colour is used.\n")
	return b.String()
}

func describe(b *strings.Builder, cmd *cobra.Command) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(cmd.Long), "\n\n") {
		if paragraph != "" {
			b.WriteString(".PP\n" + roff(paragraph) + "\n")
		}
	}
	for _, verbatim := range []string{cmd.LocalFlags().FlagUsagesWrapped(70), cmd.Example} {
		if verbatim != "" {
			b.WriteString(".PP\n.nf\n" + roff(strings.TrimRight(verbatim, "\n")) + "\n.fi\n")
		}
	}
}

func roff(text string) string {
	return strings.NewReplacer(`\`, `\e`, "-", `\-`, `"`, `\(dq`, "'", `\(aq`, "\n.", "\n\\&.").Replace(text)
}
