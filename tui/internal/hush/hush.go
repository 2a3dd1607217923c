// Package hush hides two variables while Bubble Tea and Bubbles initialise. Without TERM they do not query the
// terminal, which stalls every command for five seconds where nothing answers; without PATH they do not
// search for clipboard programs. It imports only syscall, so Go initialises it before them.
package hush

import "syscall"

var restore = [...]func(){hide("TERM", "dumb"), hide("PATH", "")}

func hide(name, with string) (restore func()) {
	value, set := syscall.Getenv(name)
	_ = syscall.Setenv(name, with)
	return func() {
		if _ = syscall.Setenv(name, value); !set {
			_ = syscall.Unsetenv(name)
		}
	}
}

// Restore puts them back. Call it from an init that runs after Bubble Tea's.
func Restore() {
	for _, put := range restore {
		put()
	}
}
