package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// BenchmarkCheckClass times whole processes. "times-one" is the time for 1,000 sheets over the time
// for one, and "growth" the peak memory for 4,000 over that for 1,000.
func BenchmarkCheckClass(b *testing.B) {
	binary := build(b, ".")
	for _, name := range []string{"simplex-z-minus-c", "simplex-slip-carried-then-dropped", "bisection-slip-carried", "transport-correct"} {
		b.Run(name, func(b *testing.B) {
			one, thousand := copies(b, name, 1), copies(b, name, 1000)
			var ones, thousands []time.Duration
			for b.Loop() {
				for range 5 {
					for range 9 {
						ones = append(ones, timeCheck(b, binary, one))
					}
					thousands = append(thousands, timeCheck(b, binary, thousand))
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(ones), "ms/one")
			b.ReportMetric(median(thousands)/median(ones), "times-one")
		})
	}
	b.Run("memory", func(b *testing.B) {
		few, many := copies(b, "bisection-slip-carried", 1000), copies(b, "bisection-slip-carried", 4000)
		for b.Loop() {
			peak := peakMemory(b, binary, few)
			if peak == 0 {
				b.Skip("this system does not tell a process's peak memory")
			}
			b.ReportMetric(peak/1024, "MB")
			b.ReportMetric(peakMemory(b, binary, many)/peak, "growth")
		}
		b.ReportMetric(0, "ns/op")
	})
}

func build(b *testing.B, folder string) string {
	binary := filepath.Join(b.TempDir(), "program.exe")
	cmd := exec.Command("go", "build", "-o", binary, folder)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0") // as a release is built
	if out, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	// A file fresh from the linker starts more slowly than one that has been copied, as an installed one has.
	installed := filepath.Join(b.TempDir(), "installed.exe")
	if data, err := os.ReadFile(binary); err != nil || os.WriteFile(installed, data, 0o777) != nil {
		b.Fatal("cannot copy", binary)
	}
	return installed
}

func median(times []time.Duration) float64 {
	slices.Sort(times)
	return times[len(times)/2].Seconds() * 1000
}

func copies(b *testing.B, name string, n int) string {
	work, err := os.ReadFile(filepath.Join(casesFolder, "check", name+".or"))
	if err != nil {
		b.Fatal(err)
	}
	dir := b.TempDir()
	for i := range n {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("%04d.or", i)), work, 0o666); err != nil {
			b.Fatal(err)
		}
	}
	return dir
}

func timeCheck(b *testing.B, binary, dir string) time.Duration {
	began := time.Now()
	if err := exec.Command(binary, "check", dir, "--format", "csv").Run(); err != nil && statusOf(err) != int(exitMistakes) {
		b.Fatal(err)
	}
	return time.Since(began)
}

// peakMemory is in kilobytes. It asks the living process, since the figure given at its exit includes its parent's.
func peakMemory(b *testing.B, binary, dir string) (peak float64) {
	cmd := exec.Command(binary, "check", dir, "--format", "csv")
	rows, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		b.Fatal("ortutor does not start")
	}
	for s := bufio.NewScanner(rows); s.Scan(); {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
		if _, figure, ok := strings.Cut(string(status), "VmHWM:"); ok {
			fmt.Sscan(figure, &peak)
		}
	}
	if err := cmd.Wait(); err != nil && statusOf(err) != int(exitMistakes) {
		b.Fatal(err)
	}
	return peak
}
