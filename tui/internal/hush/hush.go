// Package hush stops Bubble Tea's init from querying the terminal, which stalls every command
// for five seconds where nothing answers. It imports only syscall, so Go initialises it first.
package hush

import "syscall"

var term, set = syscall.Getenv("TERM")

func init() { _ = syscall.Setenv("TERM", "dumb") }

// Restore puts TERM back. Call it from an init that runs after Bubble Tea's.
func Restore() {
	if set {
		_ = syscall.Setenv("TERM", term)
	} else {
		_ = syscall.Unsetenv("TERM")
	}
}
