package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/lessons/progress"
	"github.com/ortutor/ortutor/tui"
)

// tutorFlags are the flags of every command that opens the tutor.
type tutorFlags struct {
	tui.Options
	courses *repeated
	mode    *choice
}

func addCourseFlag(cmd *cobra.Command) *repeated {
	folders := &repeated{}
	cmd.Flags().Var(folders, "course", "add the lessons in a teacher's own `folder`")
	_ = cmd.MarkFlagDirname("course") // fails only for a flag that was never added
	return folders
}

func addTutorFlags(cmd *cobra.Command) *tutorFlags {
	f := &tutorFlags{courses: addCourseFlag(cmd)}
	cmd.Flags().BoolVar(&f.Present, "present", false, "for a projector: roomy tables, and each question before its answer")
	cmd.Flags().BoolVar(&f.Plain, "plain", false, "a dialogue of whole lines, for screen readers and pipes")
	cmd.Flags().BoolVar(&f.ASCII, "ascii", false, "draw without Unicode")
	return f
}

func (f *tutorFlags) addMode(cmd *cobra.Command) {
	f.mode = addChoice(cmd, "mode", string(lessons.Solo), string(lessons.Guide), string(lessons.Watch), string(lessons.Exam))
}

// run opens the tutor, on the named lesson if there is one.
func (f *tutorFlags) run(cmd *cobra.Command, lesson ...string) (err error) {
	if f.Course, err = lessons.Open(*f.courses...); err != nil {
		return err
	}
	if len(lesson) > 0 {
		if f.Lesson, err = f.Course.Find(lesson[0]); err != nil {
			return err
		}
	}
	if cmd.Flags().Changed("mode") {
		f.Mode = lessons.Mode(f.mode.value)
	}
	f.Store, f.In, f.Out, f.Err = progress.Open(), cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()
	return tui.Run(cmd.Context(), f.Options)
}

// addMenu makes the bare command open the course menu.
func addMenu(root *cobra.Command) {
	f := addTutorFlags(root)
	root.RunE = func(cmd *cobra.Command, _ []string) error { return f.run(cmd) }
}

func newLearn() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "learn [LESSON]",
		Short: "Take a lesson",
		Long:  "Take one lesson, named by itself or by a method that it teaches. With no name, go on from where you stopped.",
		Example: `  ortutor learn simplex
  ortutor learn bisection --present`,
		Args: cobra.MaximumNArgs(1),
	}
	f := addTutorFlags(cmd)
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
		if course, err := lessons.Open(*f.courses...); err == nil && len(args) == 0 {
			for _, l := range course.Lessons() {
				names = append(names, cobra.CompletionWithDesc(l.Name, l.Title))
			}
		}
		return names, cobra.ShellCompDirectiveNoFileComp
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		f.Continue = len(args) == 0
		return f.run(cmd, args...)
	}
	return cmd
}

func newOpen() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "open [FILE]",
		Short: "Work a problem of your own",
		Long: `Work a problem with the tutor. A file with written work in it opens at its first
mistake. With no file, the editor opens.`,
		Example: `  ortutor open problem.or
  ortutor open problem.or --mode guide
  ortutor open problem.or --present --compare rule=bland`,
		Args: cobra.MaximumNArgs(1),
	}
	f, input := addTutorFlags(cmd), addProblemFlags(cmd)
	f.addMode(cmd)
	cmd.Flags().StringVar(&f.Compare, "compare", "", "show another `method` or key=value beside it")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if f.Editor = len(args) == 0; f.Editor {
			return f.run(cmd)
		}
		if args[0] == "-" && f.Plain {
			return errors.New("--plain reads your answers from standard input, so the problem cannot come from there\nPut the problem in a file")
		}
		if f.Problem, err = input.problem(cmd, args[0]); err != nil {
			return err
		}
		return f.run(cmd)
	}
	return cmd
}

func newPractice() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "practice METHOD",
		Aliases: []string{"practise"},
		Short:   "Work fresh problems, one after another",
		Example: `  ortutor practice simplex
  ortutor practice simplex --level 2 --twist degenerate --seed 7`,
		Args:              needs(`a method; "ortutor methods" lists them`),
		ValidArgsFunction: completeMethodArg,
	}
	f := addTutorFlags(cmd)
	f.addMode(cmd)
	draw := addDrawFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if f.Practice, f.Draw = args[0], *draw; f.Practice == "" || f.Draw.Level == 0 {
			return fmt.Errorf("practice needs a method, and a level of 1, 2 or 3")
		}
		return f.run(cmd)
	}
	return cmd
}
