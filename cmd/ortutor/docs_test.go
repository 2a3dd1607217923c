//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

var (
	fenced      = regexp.MustCompile("(?s)(?:`([\\w.]+)`:\n\n)?(?:````markdown\n(.*?)\n````|```\n(.*?)\n```)")
	interactive = regexp.MustCompile(`^ortutor($| --course| (learn|open|practice))`)
	link        = regexp.MustCompile(`\]\(([^)#]+)`)
)

// desk is a folder with the files that the examples name.
func desk(t *testing.T) string {
	dir := t.TempDir()
	work, err := os.ReadFile(filepath.Join(casesFolder, "check", "simplex-z-minus-c.or"))
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{"problem.or": twoProducts, "work.or": string(work), "handed-in/student-01.or": "answer: z = 1",
		"costs.csv": "to,D1,D2,supply\nS1,2,5,10\nS2,1,2,5\ndemand,8,7\n", "my-course/a.md": "# A\n\nText."} {
		put(t, dir, name, text)
	}
	return dir
}

func put(t *testing.T, dir, name, text string) {
	path := filepath.Join(dir, name)
	if os.MkdirAll(filepath.Dir(path), 0o777) != nil || os.WriteFile(path, []byte(text+"\n"), 0o666) != nil {
		t.Fatal("cannot write", path)
	}
}

// try runs a command as a reader would. One that opens the tutor must draw its screen and quit.
func try(t *testing.T, dir, line string) string {
	t.Helper()
	cmd := program(filepath.Join(dir, "home"), "sh", "-c", line)
	if cmd.Dir = dir; interactive.MatchString(line) {
		cmd.Args[2] = "exec " + line
		if status, printed := launch(t, cmd).sees("f1 keys").types("\x03").ends(); status != 0 {
			t.Errorf("%s: status %d\n%s", line, status, printed)
		}
		return ""
	}
	if _, err := os.Stat(filepath.Join(dir, "week3")); err != nil && strings.Contains(line, "--problem week3") {
		put(t, dir, "week3/problems/student-01.or", twoProducts)
	}
	if strings.HasPrefix(line, "ortutor check handed-in") && !strings.Contains(line, "--problem") {
		put(t, dir, "handed-in/student-01.or", twoProducts+"answer: z = 1")
	}
	out, err := cmd.CombinedOutput()
	if err != nil && !(statusOf(err) == int(exitMistakes) && strings.Contains(line, "check")) {
		t.Errorf("%s: %v\n%s", line, err, out)
	}
	return string(out)
}

// TestTheDocsExamplesRun runs each command, solves each problem, checks each lesson and follows each link.
func TestTheDocsExamplesRun(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	more, _ := filepath.Glob("../../docs/*/*.md")
	for _, page := range slices.Concat(pages, more, []string{"../../README.md"}) {
		t.Run(strings.TrimPrefix(page, "../../"), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			for _, target := range link.FindAllStringSubmatch(string(text), -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(page), target[1])); err != nil {
					t.Error(err)
				}
			}
			dir := desk(t)
			for _, block := range fenced.FindAllStringSubmatch(string(text), -1) {
				tryBlock(t, dir, block[1], block[2], block[3])
			}
		})
	}
}

func tryBlock(t *testing.T, dir, file, lesson, text string) {
	switch lines := strings.Split(text, "\n"); {
	case file != "" && filepath.Ext(file) == ".or":
		put(t, dir, file, text)
	case lesson != "":
		put(t, dir, "my-course/b.md", lesson)
		try(t, dir, "ortutor lessons check my-course")
	case strings.Contains("\n"+text, "\nmethod: "):
		put(t, dir, "example.or", text)
		try(t, dir, "ortutor solve example.or")
	case strings.HasPrefix(text, "work:"):
		put(t, dir, "example.or", twoProducts+text)
		try(t, dir, "ortutor check example.or | grep correct")
	case strings.HasPrefix(text, "$ "):
		out := try(t, dir, lines[0][2:])
		for part := range strings.SplitSeq(strings.Join(lines[1:], "\n")+"\n", "...\n") {
			if !strings.Contains(out, part) {
				t.Errorf("%s prints\n%s\nand not\n%s", lines[0], out, part)
			}
		}
	default:
		for _, line := range lines {
			if line = strings.Replace(line, "go run ./cmd/ortutor", "ortutor", 1); strings.HasPrefix(line, "ortutor") {
				try(t, dir, line)
			} else if line == "go install ./cmd/ortutor" {
				install(t, dir)
			}
		}
	}
}

// install checks that the installed binary has its lessons, away from the source.
func install(t *testing.T, dir string) {
	cmd := exec.Command("go", "install", "./cmd/ortutor")
	cmd.Dir, cmd.Env = "../..", append(os.Environ(), "GOBIN="+filepath.Join(dir, "bin"))
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	try(t, dir, "bin/ortutor lessons | grep simplex")
}

func TestTheHelpsExamplesRun(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		t.Run(cmd.Name(), func(t *testing.T) {
			t.Parallel()
			for line := range strings.Lines(cmd.Example) {
				if line = strings.TrimSpace(line); strings.HasPrefix(line, "ortutor") {
					try(t, desk(t), line)
				}
			}
		})
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	visit(newRoot())
}
