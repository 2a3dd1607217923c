package main

import (
	"cmp"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set by a release build, with -ldflags "-X main.version=v1.2.3".
var version string

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "ortutor",
		Short: "A tutor for operations research",
		Long: `ortutor teaches the hand methods of operations research. It follows your own
numbers, finds the first slip and names it. With no command, it opens the course.

Exit status: 0 done; 1 check found mistakes or unfinished work; 2 bad input
or usage; 130 interrupted.`,
		Example: `  ortutor
  ortutor generate simplex > problem.or
  ortutor solve problem.or`,
		Version:       cmp.Or(version, builtVersion()),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	addMenu(root)
	root.AddCommand(newLearn(), newOpen(), newPractice(), newLessons(), newProgress(), newSolve(), newCheck(), newConvert(), newGenerate(), newMethods(), newMan())
	addCompletion(root)
	return root
}

func builtVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// addCompletion adds cobra's own commands early, to give them examples.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Example = "  ortutor help solve"
		case "completion":
			cmd.Example = "  source <(ortutor completion bash)"
			for _, shell := range cmd.Commands() {
				shell.Example = "  ortutor completion " + shell.Name()
			}
		}
	}
}
