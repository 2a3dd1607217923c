//go:build unix

package main

import (
	"bytes"
	"flag"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

var netlib = flag.String("netlib", "", "a folder of MPS files to solve against glpsol")

func timed(b *testing.B, cmd *exec.Cmd) time.Duration {
	began := time.Now()
	if err := cmd.Run(); err != nil {
		b.Fatal(cmd, err)
	}
	return time.Since(began)
}

// race times two things by turns, and returns their medians in milliseconds.
func race(rounds int, ours, baseline func() time.Duration) (float64, float64) {
	var a, b []time.Duration
	for range rounds {
		a, b = append(a, ours()), append(b, baseline())
	}
	return median(a), median(b)
}

// BenchmarkStartUp compares whole processes with a bare Bubble Tea program. CI is set so that
// the bare one does not wait for the terminal to answer.
func BenchmarkStartUp(b *testing.B) {
	ortutor, bare, home := build(b, "."), build(b, "./testdata/bare"), b.TempDir()
	firstFrame := func(binary string) time.Duration {
		cmd := program(home, binary)
		cmd.Env = append(cmd.Env, "CI=true")
		began := time.Now()
		f, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 80, Rows: 24})
		if err != nil {
			b.Fatal(err)
		}
		defer func() { cmd.Process.Kill(); cmd.Wait(); f.Close() }()
		for seen, buffer := []byte(nil), make([]byte, 1<<14); !bytes.Contains(seen, []byte("Start here")); {
			n, err := f.Read(buffer)
			if seen = append(seen, buffer[:n]...); err != nil {
				b.Fatalf("%v\n%s", err, seen)
			}
		}
		return time.Since(began)
	}
	methods := func(binary string) time.Duration { return timed(b, program(home, binary, "methods")) }
	for name, measure := range map[string]func(string) time.Duration{"methods": methods, "menu": firstFrame} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				ours, baseline := race(101, func() time.Duration { return measure(ortutor) }, func() time.Duration { return measure(bare) })
				b.ReportMetric(ours, "ms")
				b.ReportMetric(ours/baseline, "times-bare")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

// BenchmarkNetlib compares whole processes with "glpsol --exact", in the geometric mean over the files.
func BenchmarkNetlib(b *testing.B) {
	files, _ := filepath.Glob(filepath.Join(*netlib, "*.mps"))
	if _, err := exec.LookPath("glpsol"); err != nil || len(files) == 0 {
		b.Skip("this needs glpsol, and -netlib with a folder of MPS files")
	}
	ortutor := build(b, ".")
	for b.Loop() {
		logs, peak := 0.0, 0.0
		for _, file := range files {
			ours, baseline := race(11, func() time.Duration {
				cmd := exec.Command(ortutor, "solve", file, "--answer")
				took := timed(b, cmd)
				peak = max(peak, megabytes(cmd.ProcessState))
				return took
			}, func() time.Duration { return timed(b, exec.Command("glpsol", "--exact", "--mps", file)) })
			b.Logf("%s: %.1f ms, and glpsol %.1f ms", filepath.Base(file), ours, baseline)
			logs += math.Log(ours / baseline)
		}
		b.ReportMetric(math.Exp(logs/float64(len(files))), "times-glpsol")
		b.ReportMetric(peak, "MB-at-most")
	}
	b.ReportMetric(0, "ns/op")
}

// megabytes is an upper bound, since Linux counts in what the parent held when it started the process.
func megabytes(state *os.ProcessState) float64 {
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	if runtime.GOOS == "darwin" {
		return peak / 1024
	}
	return peak
}
