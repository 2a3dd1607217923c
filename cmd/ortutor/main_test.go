package main

import (
	"bytes"
	"context"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ortutor": main}) }

// TestScripts adds the command "exits N ARGS...", which runs ortutor and asks for that exit status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/script", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			got := 0
			if err := ts.Exec("ortutor", args[1:]...); err != nil {
				got = statusOf(err)
			}
			if strconv.Itoa(got) != args[0] {
				ts.Fatalf("exit status %d, want %s", got, args[0])
			}
		},
	}})
}

func statusOf(err error) int {
	if ended, ok := err.(interface{ ExitCode() int }); ok {
		return ended.ExitCode()
	}
	return -1
}

// call runs a command in this process.
func call(ctx context.Context, stdin io.Reader, args ...string) (status exit, stdout, stderr string) {
	var out, errs bytes.Buffer
	root := newRoot()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(&out)
	root.SetErr(&errs)
	return execute(ctx, root), out.String(), errs.String()
}

func TestEveryCommandHasAnExample(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if cmd.Short == "" || !strings.Contains(cmd.Example, "ortutor") {
			t.Errorf("%s lacks a summary or an example", cmd.CommandPath())
		}
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	visit(newRoot())
}

// silent is an input that is interrupted while it is waited on.
type silent struct {
	interrupt func()
	over      <-chan struct{}
}

func (s silent) Read([]byte) (int, error) {
	s.interrupt()
	<-s.over
	return 0, io.EOF
}

func TestInterrupt(t *testing.T) {
	for _, command := range []string{"solve", "check"} {
		ctx, cancel := context.WithCancel(t.Context())
		status, stdout, stderr := call(ctx, silent{cancel, t.Context().Done()}, command, "-", "--format", "html")
		if status != exitInterrupted || stdout != "" || stderr != "Interrupted.\n" {
			t.Errorf("%s: %v, output %q, message %q", command, status, stdout, stderr)
		}
	}
}

func TestEndlessInputIsRefused(t *testing.T) {
	status, _, stderr := call(t.Context(), endless{}, "solve", "-")
	if status != exitBadInput || !strings.Contains(stderr, "limit") {
		t.Errorf("%v, message %q", status, stderr)
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }
