package main

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/ortutor/ortutor/engine/report"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/lessons/progress"
)

func newLessons() *cobra.Command {
	cmd := &cobra.Command{Use: "lessons", Short: "List the lessons, or verify a course folder", Example: "  ortutor lessons", Args: cobra.NoArgs}
	folders := addCourseFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		course, err := lessons.Open(*folders...)
		if err != nil {
			return err
		}
		table := tabwriter.NewWriter(cmd.OutOrStdout(), 28, 0, 2, ' ', 0)
		for _, chapter := range course.Chapters {
			fmt.Fprintln(table, chapter.Title)
			for _, l := range chapter.Lessons {
				fmt.Fprintf(table, "  %s\t%s\n", l.Name, l.Title)
			}
		}
		return table.Flush()
	}
	cmd.AddCommand(&cobra.Command{
		Use:     "check DIR",
		Short:   "Read every lesson of a course folder, and play every problem",
		Example: "  ortutor lessons check my-course",
		Args:    needs("a course folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			count, faults := lessons.Check(cmd.Context(), args[0])
			if err := cmd.Context().Err(); err != nil {
				return err
			}
			for _, fault := range faults {
				report.Error(cmd.ErrOrStderr(), fault)
			}
			if fmt.Fprintf(cmd.OutOrStdout(), "Lessons: %d. Faults: %d.\n", count, len(faults)); len(faults) > 0 {
				return exitBadInput
			}
			return nil
		},
	})
	return cmd
}

func newProgress() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "progress",
		Short:   "Show what is done and which mistakes recur",
		Long:    "Show what is done and which mistakes recur. ORTUTOR_HOME overrides where progress is kept.",
		Example: "  ortutor progress\n  ortutor progress --format csv",
		Args:    cobra.NoArgs,
	}
	folders, format := addCourseFlag(cmd), addChoice(cmd, "format", "text", "json", "csv")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		course, err := lessons.Open(*folders...)
		if err != nil {
			return err
		}
		p, trouble := progress.Open().Load()
		if trouble != nil {
			report.Error(cmd.ErrOrStderr(), trouble)
		}
		switch format.value {
		case "json":
			return p.WriteJSON(cmd.OutOrStdout(), course)
		case "csv":
			return p.WriteCSV(cmd.OutOrStdout(), course)
		}
		return p.WriteText(cmd.OutOrStdout(), course)
	}
	return cmd
}
