package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestImportsPointDownTheLayers(t *testing.T) {
	const module = "github.com/ortutor/ortutor/"
	layers := []string{"cmd", "tui", "lessons", "engine", "content"}
	layer := func(path string) int {
		top, _, _ := strings.Cut(strings.TrimPrefix(path, module), "/")
		return slices.Index(layers, top)
	}
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil || !strings.Contains(string(out), module+"engine/sheet") {
		t.Fatalf("go list: %v\n%s", err, out)
	}
	for line := range strings.Lines(string(out)) {
		words := strings.Fields(line)
		from := words[0]
		if layer(from) < 0 {
			t.Errorf("%s is outside the layout", from)
		}
		for _, to := range words[1:] {
			own := strings.HasPrefix(to, module)
			terminal := to == "os" || to == "time" || strings.Contains(to, "charmbracelet")
			if own && (layer(to) < layer(from) || from == module+"engine/sheet") || terminal && strings.HasPrefix(from, module+"engine") {
				t.Errorf("%s may not import %s", from, to)
			}
		}
	}
}
