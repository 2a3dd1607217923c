//go:build unix

package main

import (
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// terminal is the real program on a pseudo-terminal that answers no queries.
type terminal struct {
	testing.TB
	cmd    *exec.Cmd
	pty    *os.File
	closed chan struct{}

	mu     sync.Mutex
	screen *vt.Emulator
	raw    strings.Builder
}

var colour = regexp.MustCompile(`\x1b\[(\d+;)*[39][0-7](;\d+)*m`)

// givesUp only ends a test that would otherwise hang.
const givesUp = time.Minute

func program(home, binary string, args ...string) *exec.Cmd {
	cmd := exec.Command(binary, args...)
	cmd.Env = append(slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "CI=") || strings.HasPrefix(v, "NO_COLOR=") }),
		"TERM=xterm-256color", "ORTUTOR_HOME="+home)
	return cmd
}

func launch(t testing.TB, cmd *exec.Cmd) *terminal {
	f, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 80, Rows: 24})
	if err != nil {
		t.Fatal(err)
	}
	term := &terminal{TB: t, cmd: cmd, pty: f, closed: make(chan struct{}), screen: vt.NewEmulator(80, 24)}
	go io.Copy(io.Discard, term.screen) // its Write blocks unless its replies are read
	go func() {
		defer close(term.closed)
		buffer := make([]byte, 1<<16)
		for {
			n, err := f.Read(buffer)
			term.mu.Lock()
			term.raw.Write(buffer[:n])
			term.screen.Write(buffer[:n])
			term.mu.Unlock()
			if err != nil {
				return
			}
		}
	}()
	t.Cleanup(term.kill)
	return term
}

func start(t testing.TB, home string, args ...string) *terminal {
	return launch(t, program(home, "ortutor", args...))
}

func (t *terminal) kill() {
	t.cmd.Process.Kill()
	t.cmd.Wait()
	t.pty.Close()
}

func (t *terminal) text() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.screen.String()
}

func eventually(t testing.TB, what func() string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Since(began) > givesUp {
			t.Fatal(what())
		}
	}
}

func (t *terminal) sees(want string) *terminal {
	t.Helper()
	eventually(t, func() string { return want + " is not on the screen:\n" + t.text() },
		func() bool { return strings.Contains(strings.Join(strings.Fields(t.text()), " "), want) })
	return t
}

func (t *terminal) types(keys string) *terminal {
	t.pty.WriteString(keys)
	return t
}

// ends waits for the exit, and returns its status and all that was printed.
func (t *terminal) ends() (int, string) {
	t.Helper()
	select {
	case <-t.closed:
	case <-time.After(givesUp):
		t.Fatal("the program does not end:\n" + t.text())
	}
	t.cmd.Wait()
	return t.cmd.ProcessState.ExitCode(), t.raw.String()
}

func saved(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

const (
	twoProducts  = "max z = x1 + x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 6\n"
	toFirstPivot = "a slack\r2 1 1 0 4\r1 3 0 1 6\r-1 -1 0 0 0\rx1\r2 6\rs1\r"
	ctrlK, ctrlN = "\x0b", "\x0e"
	ctrlR, ctrlZ = "\x12", "\x1a"
)

func TestNoCommandQueriesTheTerminal(t *testing.T) {
	_, printed := start(t, t.TempDir(), "methods").ends()
	_, menu := start(t, t.TempDir()).sees("Start here").types("\x03").ends()
	if !strings.Contains(printed, "simplex") || strings.Contains(printed, "\x1b") || strings.Contains(menu, "\x1b]11;?") || strings.Contains(menu, "\x1b[6n") {
		t.Errorf("the terminal was queried, which stalls where nothing answers: %q", printed+menu)
	}
}

func TestTheTerminalIsRestoredHoweverTheProgramEnds(t *testing.T) {
	file := saved(t, "p.or", twoProducts)
	for name, end := range map[string]func(*terminal){
		"q": func(t *terminal) { t.types("q") }, "ctrl+c": func(t *terminal) { t.types("\x03") },
		"SIGTERM": func(t *terminal) { t.cmd.Process.Signal(syscall.SIGTERM) },
	} {
		term := start(t, t.TempDir(), "open", file, "--mode", "watch").sees("Watch")
		end(term)
		status, printed := term.ends()
		if strings.LastIndex(printed, "\x1b[?1049l") < strings.LastIndex(printed, "\x1b[?1049h") || status != 0 && name != "SIGTERM" {
			t.Errorf("%s: status %d, output ends %q", name, status, printed[max(0, len(printed)-100):])
		}
	}
}

func TestNoColourIsHonoured(t *testing.T) {
	cmd := program(t.TempDir(), "ortutor", "open", saved(t, "p.or", twoProducts), "--mode", "watch")
	cmd.Env = append(cmd.Env, "NO_COLOR=1")
	if _, printed := launch(t, cmd).types("\r\r\r").sees("x1 enters").types("q").ends(); colour.MatchString(printed) {
		t.Errorf("there is colour: %q", colour.FindString(printed))
	}
	if _, printed := start(t, t.TempDir()).sees("Start here").types("\x03").ends(); !colour.MatchString(printed) {
		t.Error("there is no colour where it is allowed")
	}
}

func TestAKilledRunResumesAtTheSameCellWithItsKeptSlip(t *testing.T) {
	home, file := t.TempDir(), saved(t, "p.or", twoProducts)
	term := start(t, home, "open", file).sees("Solo").types(toFirstPivot + "1 1/2 1/2 0 2\r0\r7/2\r").sees("you added the pivot row")
	term.types(ctrlK).sees("row s2, column s1")
	eventually(t, func() string { return "the kept slip was not saved" }, func() bool {
		runs, _ := filepath.Glob(filepath.Join(home, "runs", "*.json"))
		data, _ := os.ReadFile(append(runs, "")[0])
		return strings.Contains(string(data), "7/2")
	})
	term.kill()

	term = start(t, home).sees("Continue: Your problem").types("\r").sees("row s2, column s1").sees("7/2✗")
	term.types("-1/2\r4\r0 -1/2 1/2 0 2\rx2\r" + ctrlN + ctrlN).sees("8/7~")
	term.types(strings.Repeat(ctrlZ, 10)).sees("row s2, column x2")
}

// TestLessonsRunOnATerminal does the first five lessons to their ends: the tutor answers each step on request.
func TestLessonsRunOnATerminal(t *testing.T) {
	for _, method := range []string{"bisection", "newton", "simplex", "vogel", "dp-allocation"} {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			home := t.TempDir()
			term := start(t, home, "learn", method).sees("1 of")
			eventually(t, term.text, func() bool {
				switch screen := term.text(); {
				case strings.Contains(screen, "this lesson"):
					return true
				case strings.Contains(screen, "? hint"):
					term.types(ctrlN)
				case strings.Contains(screen, "enter answer"), strings.Contains(screen, "show me"):
					term.types("\x1b[C")
				case strings.Contains(screen, " enter "):
					term.types("\r")
				}
				before := term.text()
				for range 200 {
					if time.Sleep(time.Millisecond); term.text() != before {
						break
					}
				}
				return false
			})
			term.types("\x03").ends()
			if tallies(t, home) == nil {
				t.Error("no problem was counted as finished")
			}
		})
	}
}

type tally struct{ Finished, Answers int }

func tallies(t *testing.T, home string) []tally {
	out, err := program(home, "ortutor", "progress", "--format", "json").Output()
	var report struct{ Methods []tally }
	if err != nil || json.Unmarshal(out, &report) != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return slices.DeleteFunc(append([]tally(nil), report.Methods...), func(t tally) bool { return t.Finished == 0 })
}

func TestTwoProcessesLoseNothingOfEachOthers(t *testing.T) {
	const rounds = 6
	home := t.TempDir()
	var group sync.WaitGroup
	for _, text := range []string{twoProducts, twoProducts + "title: The other\n"} {
		file := saved(t, "p.or", text)
		group.Go(func() {
			for range rounds {
				cmd := program(home, "ortutor", "open", file, "--plain", "--mode", "guide")
				cmd.Stdin = strings.NewReader("a slack\nx1\ns1\n\nx2\ns2\nnone\n")
				if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), "z = 14/5") {
					t.Errorf("%v\n%s", err, out)
				}
			}
		})
	}
	group.Wait()
	if got, want := tallies(t, home), []tally{{2 * rounds, 2 * rounds * 6}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheEditorKeepsItsDraftAndWorksIt(t *testing.T) {
	home := t.TempDir()
	start(t, home, "open").sees("It is read as").types("\rtitel: Mine").sees(`Did you mean "title"?`).types("\x03").ends()
	term := start(t, home, "open").sees("titel: Mine")
	term.types("\x1b[B\x05" + strings.Repeat("\x7f", 8) + "le: Mine").sees("It is read as").types(ctrlR).sees("Mine › The simplex method")
}
