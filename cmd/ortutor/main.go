// Command ortutor is a terminal tutor for operations research.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/ortutor/ortutor/engine/report"
)

func main() {
	os.Exit(int(execute(context.Background(), newRoot())))
}

// instant marks a command that has nothing to end cleanly. Listening for signals starts two threads, a tenth of its time.
const instant = "instant"

func listen(cmd *cobra.Command) {
	if _, skip := cmd.Annotations[instant]; !skip {
		ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
		context.AfterFunc(ctx, stop) // so that a second Ctrl-C ends the process at once
		cmd.SetContext(ctx)
	}
}

// exit is an exit status. A command that has already said all it has to say returns one as its error.
type exit int

const (
	exitDone        exit = 0
	exitMistakes    exit = 1
	exitBadInput    exit = 2
	exitInterrupted exit = 130
)

func (e exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

func execute(ctx context.Context, root *cobra.Command) exit {
	started := false
	root.PersistentPreRun = func(cmd *cobra.Command, _ []string) {
		started = true
		listen(cmd)
	}
	cmd, err := root.ExecuteContextC(ctx)
	if status, ok := errors.AsType[exit](err); ok || err == nil {
		return status
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(root.ErrOrStderr(), "Interrupted.")
		return exitInterrupted
	}
	report.Error(root.ErrOrStderr(), err)
	if !started {
		fmt.Fprintf(root.ErrOrStderr(), "See \"%s --help\".\n", cmd.CommandPath())
	}
	return exitBadInput
}
