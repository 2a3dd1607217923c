package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ortutor/ortutor/engine"
)

func newMethods() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "methods",
		Short: "List the methods",
		Example: `  ortutor methods
  ortutor methods --format json`,
		Annotations:       map[string]string{instant: ""},
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	format := addChoice(cmd, "format", "text", "json")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if format.value == "json" {
			return methodsJSON(cmd.OutOrStdout())
		}
		return methodsText(cmd.OutOrStdout())
	}
	return cmd
}

func methodsText(w io.Writer) error {
	table, family := bufio.NewWriter(w), ""
	for i, m := range engine.Methods() {
		if m.Family != family {
			family = m.Family
			fmt.Fprintln(table, strings.Repeat("\n", min(i, 1))+family)
		}
		fmt.Fprintf(table, "  %-20s  %s\n", m.Name, m.Title)
	}
	return table.Flush()
}

func methodsJSON(w io.Writer) error {
	type method struct {
		Name   string   `json:"name"`
		Title  string   `json:"title"`
		Family string   `json:"family"`
		Lesson string   `json:"lesson"`
		Twists []string `json:"twists"`
	}
	var all []method
	for _, m := range engine.Methods() {
		all = append(all, method{m.Name, m.Title, m.Family, m.Lesson, append([]string{}, m.Twists...)})
	}
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(all)
}
