package problem

import "strings"

// Load reads a file's bytes. name may tell its format, and encoding is guessed if empty.
func Load(name string, data []byte, encoding string) (*Problem, error) {
	return Parse(strings.ToValidUTF8(string(data), "?"))
}
